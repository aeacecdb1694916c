import { sharedBackend } from "./open.ts";
import type { WebGpuBackend, WebGpuOptions } from "./types.ts";

export type { WebGpuBackend, WebGpuCounters, WebGpuOptions } from "./types.ts";

async function browserGpu(): Promise<GPU> {
  const gpu = globalThis.navigator?.gpu;
  if (gpu) return gpu;
  throw new Error(
    globalThis.isSecureContext === false
      ? "WebGPU needs a page from https or localhost. Serve it from there, or use the wasm back end."
      : "This browser has no WebGPU. Use the wasm back end.",
  );
}

/** The back end that computes on the GPU. Asking again gives the same object, until its device fails. */
export function webgpu(options: WebGpuOptions = {}): Promise<WebGpuBackend> {
  return sharedBackend(browserGpu, options);
}
