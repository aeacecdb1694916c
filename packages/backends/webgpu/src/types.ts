import type { Backend } from "@melisma/tensor/backend";

export interface WebGpuOptions {
  /** Which GPU to ask for on a machine with two. Defaults to "high-performance". */
  readonly powerPreference?: "high-performance" | "low-power";
}

/** Totals since the back end was opened. Subtract two readings to measure what lies between them. */
export interface WebGpuCounters {
  /** Runs of a shader. */
  readonly dispatches: number;
  /** Batches of work handed to the device. */
  readonly submissions: number;
  /** Reads of a tensor's values. Those asked for together share one wait for the device. */
  readonly readbacks: number;
  /** Shaders compiled. */
  readonly pipelines: number;
}

export interface WebGpuBackend extends Backend {
  /** Whether the adapter is an imitation of a GPU on the processor, such as SwiftShader. That is very slow. */
  readonly isSoftware: boolean;
  readonly counters: WebGpuCounters;
}
