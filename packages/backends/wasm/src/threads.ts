import type { Backend } from "@melisma/tensor/backend";
import { HELPER_SOURCE, type HelperStart, threadedBackend, type WasmThreadsOptions } from "./thread-pool.ts";

export type { WasmThreadsOptions };

function startHelper(start: HelperStart): Promise<void> {
  const source = `onmessage = ({ data }) => (${HELPER_SOURCE})(data, () => postMessage(0));`;
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return new Promise<void>((resolve, reject) => {
    const worker = new Worker(url);
    worker.onmessage = () => resolve();
    worker.onerror = reject;
    worker.postMessage(start);
  }).finally(() => URL.revokeObjectURL(url));
}

/**
 * The wasm back end on several threads. Without cross-origin isolation it gives `wasm()`: read `threads` on the
 * result for the number in use. Calls with the same count give the same object.
 */
export function wasmThreads(options: WasmThreadsOptions = {}): Promise<Backend> {
  const mostThreads = globalThis.crossOriginIsolated && typeof Worker === "function" ? Infinity : 1;
  const processors = globalThis.navigator?.hardwareConcurrency ?? 1;
  return threadedBackend({ mostThreads, processors, startHelper }, options);
}
