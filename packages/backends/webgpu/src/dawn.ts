/** Dawn shuts down when this is collected, even under a device that is in use. */
let instance: GPU | undefined;

/** WebGPU for Node. Runtimes that have their own need no package. */
export async function dawn(): Promise<GPU> {
  try {
    instance ??= globalThis.navigator?.gpu ?? (await import("webgpu")).create([]);
    return instance;
  } catch (cause) {
    const { code, message } = cause as { code?: string; message: string };
    throw new Error(
      code === "ERR_MODULE_NOT_FOUND"
        ? "WebGPU in Node needs the package webgpu, which is not installed; add it with: npm install webgpu"
        : `The package webgpu does not load on this machine (${message.split("\n")[0]}).`,
      { cause },
    );
  }
}
