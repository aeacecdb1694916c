import { viewOf } from "../bytes.ts";

/** Thrown, as one shared object, by a read past the end. */
export const OUT_OF_BITS: Error = new Error("out of bits");

/** Reads bits, most significant first, from at most 256 MB. */
export class BitReader {
  /** In bits. */
  position = 0;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#view = viewOf(bytes);
  }

  /** The next 25 bits or more at the top of an int32, padded with zeros at the end of the data. */
  #window(): number {
    const at = this.position >> 3;
    const bytes = this.#bytes;
    let word = 0;
    if (at + 4 <= bytes.length) word = this.#view.getInt32(at);
    else for (let k = 0; at + k < bytes.length; k++) word |= bytes[at + k] << (24 - 8 * k);
    return word << (this.position & 7);
  }

  #advance(count: number): void {
    this.position += count;
    if (this.position > 8 * this.#bytes.length) throw OUT_OF_BITS;
  }

  /** Up to 53 bits. */
  unsigned(count: number): number {
    if (count > 24) return this.unsigned(count - 24) * 2 ** 24 + this.unsigned(24);
    const value = count === 0 ? 0 : this.#window() >>> (32 - count);
    this.#advance(count);
    return value;
  }

  signed(count: number): number {
    if (count > 24) return this.signed(count - 24) * 2 ** 24 + this.unsigned(24);
    return (this.unsigned(count) << (32 - count)) >> (32 - count);
  }

  /** Counts zeros, and consumes the 1 that ends them. */
  unary(): number {
    for (let count = 0; ; count += 24) {
      const zeros = Math.clz32(this.#window());
      this.#advance(Math.min(zeros + 1, 24));
      if (zeros < 24) return count + zeros;
    }
  }

  /** Fills `out[from…to)` with signed Rice codes. */
  rice(parameter: number, out: Float64Array, from: number, to: number): void {
    const view = this.#view;
    const lastWord = 8 * (this.#bytes.length - 4);
    let position = this.position;
    for (let i = from; i < to; i++) {
      const window = position <= lastWord ? view.getInt32(position >> 3) << (position & 7) : 0;
      const zeros = Math.clz32(window);
      const length = zeros + 1 + parameter;
      let folded: number;
      if (length <= 25) {
        folded = (zeros << parameter) | ((window >> (32 - length)) & ((1 << parameter) - 1));
        position += length;
      } else {
        this.position = position;
        folded = (this.unary() << parameter) | this.unsigned(parameter);
        position = this.position;
      }
      out[i] = (folded >>> 1) ^ -(folded & 1);
    }
    this.position = position;
  }
}
