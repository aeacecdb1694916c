import { dawn } from "./dawn.ts";
import { sharedBackend } from "./open.ts";
import type { WebGpuBackend, WebGpuOptions } from "./types.ts";

export type { WebGpuBackend, WebGpuCounters, WebGpuOptions } from "./types.ts";

/**
 * The back end that computes on the GPU, through the optional package `webgpu`. Asking again gives the same
 * object, until its device fails.
 */
export function webgpu(options: WebGpuOptions = {}): Promise<WebGpuBackend> {
  return sharedBackend(dawn, options);
}
