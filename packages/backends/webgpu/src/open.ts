/// <reference types="@webgpu/types" />
import { backendOn } from "./backend.ts";
import { Device } from "./device/device.ts";
import type { WebGpuBackend, WebGpuOptions } from "./types.ts";

const PREFERENCES = ["high-performance", "low-power"];

/** It asks for no feature and no raised limit, so what runs on one device runs on all. */
export async function openDevice(gpu: GPU, options: WebGpuOptions, onFailure?: () => void): Promise<Device> {
  const adapter = await gpu.requestAdapter(options);
  if (!adapter) {
    throw new Error(
      "WebGPU found no adapter: there is no GPU, or its driver is missing or blocked. Use another back end.",
    );
  }
  const device = await adapter.requestDevice().catch((cause: Error) => {
    throw new Error(`The WebGPU adapter gave no device (${cause.message}). Use another back end.`, { cause });
  });
  return new Device(adapter, device, onFailure);
}

const opened = new Map<string, Promise<WebGpuBackend>>();

export async function sharedBackend(
  findGpu: () => Promise<GPU>,
  { powerPreference = "high-performance" }: WebGpuOptions,
): Promise<WebGpuBackend> {
  if (!PREFERENCES.includes(powerPreference)) {
    throw new RangeError(`powerPreference is "high-performance" or "low-power", not "${powerPreference}".`);
  }
  let backend = opened.get(powerPreference);
  if (!backend) {
    const forget = (): void => void opened.delete(powerPreference);
    backend = findGpu().then(async (gpu) => backendOn(await openDevice(gpu, { powerPreference }, forget)));
    backend.catch(forget);
    opened.set(powerPreference, backend);
  }
  return backend;
}
