import type { DType, Storage } from "@melisma/tensor/backend";
import type { Block } from "./heap.ts";

/** Both dtypes that the kernels take have this size. */
export const ELEMENT_BYTES = 4;
/** Lengths and strides are 32-bit integers in WebAssembly. */
export const MAX_ELEMENTS: number = 2 ** 31 - 1;

export class HeapStorage implements Storage {
  readonly dtype: DType;
  readonly length: number;
  readonly block: Block;
  readonly address: number;
  /** The machine whose heap holds the block, until it is freed. */
  owner: object | undefined;
  #array: Float32Array | Int32Array | undefined;
  #buffer: ArrayBufferLike | undefined;

  constructor(owner: object, dtype: DType, length: number, block: Block) {
    this.dtype = dtype;
    this.length = length;
    this.block = block;
    this.address = block.memory.address + block.byteOffset;
    this.owner = owner;
  }

  get array(): Float32Array | Int32Array {
    const { buffer } = this.block.memory;
    if (this.#array === undefined || this.#buffer !== buffer) {
      const { byteOffset } = this.block;
      this.#buffer = buffer;
      this.#array =
        this.dtype === "int32"
          ? new Int32Array(buffer, byteOffset, this.length)
          : new Float32Array(buffer, byteOffset, this.length);
    }
    return this.#array;
  }
}
