import { checkThreads, driveKernels } from "@melisma/backend-kernels";
import type { Backend } from "@melisma/tensor/backend";
import { decodeBase64 } from "./base64.ts";
import { KERNELS_BASE64 } from "./generated/threaded.ts";
import { INITIAL_PAGES, type KernelExports, WasmHost } from "./host.ts";
import { wasm } from "./index.ts";

export interface WasmThreadsOptions {
  /** The calling thread included. The default is one for each processor, up to 8. */
  readonly threads?: number;
}

export interface HelperStart {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly thread: number;
  readonly stackTop: number;
}

/** What differs between Node and a browser. */
export interface ThreadPlatform {
  /** 1 where memory cannot be shared. */
  readonly mostThreads: number;
  readonly processors: number;
  /** Starts a worker on {@link HELPER_SOURCE}, and resolves once it calls `ready`. */
  startHelper(start: HelperStart): Promise<void>;
}

/** A function of a {@link HelperStart} and `ready`. It is text so that bundlers have no worker file to resolve. */
export const HELPER_SOURCE = `({ module, memory, thread, stackTop }, ready) => {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  exports.__stack_pointer.value = stackTop;
  ready();
  exports.serve(thread);
}`;

interface ThreadedExports extends KernelExports {
  setThreads(count: number): void;
  stop(): void;
}

const STACK_BYTES = 65536;
const MAX_PAGES = 65536;
const DEFAULT_LIMIT = 8;
const backends = new Map<number, Promise<Backend>>();

async function startPool(platform: ThreadPlatform, threads: number): Promise<Backend> {
  const module = await WebAssembly.compile(decodeBase64(KERNELS_BASE64));
  const memory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: MAX_PAGES, shared: true });
  const exports = (await WebAssembly.instantiate(module, { env: { memory } }))
    .exports as unknown as ThreadedExports;
  exports.setThreads(threads);
  const host = new WasmHost(exports, memory, threads);
  const stacks = host.grow((threads - 1) * STACK_BYTES);
  const helpers = Array.from({ length: threads - 1 }, (_, index) =>
    platform.startHelper({
      module,
      memory,
      thread: index + 1,
      stackTop: stacks.start + (index + 1) * STACK_BYTES,
    }),
  );
  try {
    await Promise.all(helpers);
  } catch (error) {
    exports.stop();
    throw error;
  }
  return driveKernels(host);
}

export async function threadedBackend(
  platform: ThreadPlatform,
  options: WasmThreadsOptions,
): Promise<Backend> {
  const wanted = options.threads ?? Math.min(platform.processors, DEFAULT_LIMIT);
  checkThreads(wanted);
  const threads = Math.min(wanted, platform.mostThreads);
  if (threads === 1) return wasm();
  // A host may refuse workers or shared memory; one thread then serves, and says so in `threads`.
  const backend = backends.get(threads) ?? startPool(platform, threads).catch(wasm);
  backends.set(threads, backend);
  return backend;
}
