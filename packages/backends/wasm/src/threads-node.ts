import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Backend } from "@melisma/tensor/backend";
import { HELPER_SOURCE, type HelperStart, threadedBackend, type WasmThreadsOptions } from "./thread-pool.ts";

export type { WasmThreadsOptions };

async function startHelper(start: HelperStart): Promise<void> {
  const source = `const { workerData, parentPort } = require("node:worker_threads");
    (${HELPER_SOURCE})(workerData, () => parentPort.postMessage(0));`;
  const worker = new Worker(source, { eval: true, workerData: start, execArgv: [] });
  await once(worker, "message");
  worker.unref();
}

/** The wasm back end on several threads. Calls with the same count give the same object. */
export function wasmThreads(options: WasmThreadsOptions = {}): Promise<Backend> {
  return threadedBackend({ mostThreads: Infinity, processors: availableParallelism(), startHelper }, options);
}
