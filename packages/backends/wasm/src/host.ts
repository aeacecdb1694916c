import {
  ALIGNMENT,
  type KernelHost,
  MAX_ARGUMENTS,
  OVERREAD_BYTES,
  type Region,
} from "@melisma/backend-kernels";

const PAGE_BYTES = 65536;
/** Enough for the module's stack and data. */
export const INITIAL_PAGES = 4;
/** The least by which the memory grows. Pages cost nothing until they are touched. */
const GROWTH_PAGES = 64;

export interface KernelExports {
  readonly __heap_base: WebAssembly.Global;
  argumentAddress(): number;
  run(): number;
}

export class WasmHost implements KernelHost {
  readonly name = "wasm";
  readonly instructionSet = "simd128";
  readonly threads: number;
  readonly run: () => number;
  arguments: Float64Array;
  readonly #wasmMemory: WebAssembly.Memory;
  readonly #argumentAddress: number;
  readonly #memory: { buffer: ArrayBufferLike; readonly address: 0 };
  /** Where the regions given out so far end. */
  #end: number;

  constructor(exports: KernelExports, memory: WebAssembly.Memory, threads: number) {
    this.threads = threads;
    this.run = exports.run;
    this.#wasmMemory = memory;
    this.#argumentAddress = exports.argumentAddress();
    this.#memory = { buffer: memory.buffer, address: 0 };
    this.#end = Math.ceil(exports.__heap_base.value / ALIGNMENT) * ALIGNMENT;
    this.arguments = new Float64Array(memory.buffer, this.#argumentAddress, MAX_ARGUMENTS);
  }

  grow(bytes: number): Region {
    try {
      this.#wasmMemory.grow(Math.max(GROWTH_PAGES, Math.ceil(bytes / PAGE_BYTES)));
    } catch (cause) {
      const megabytes = (count: number): string => `${Math.ceil(count / 1e6)} MB`;
      throw new RangeError(
        `The wasm back end is out of memory: it holds ${megabytes(this.#end)} of at most 4 GB and cannot add ` +
          `${megabytes(bytes)}. Free tensors, work in smaller pieces or use node-native.`,
        { cause },
      );
    }
    const { buffer } = this.#wasmMemory;
    const start = this.#end;
    this.#end = buffer.byteLength - OVERREAD_BYTES;
    this.#memory.buffer = buffer;
    this.arguments = new Float64Array(buffer, this.#argumentAddress, MAX_ARGUMENTS);
    return { memory: this.#memory, start, end: this.#end };
  }
}
