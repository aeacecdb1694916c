import type { RowScanner } from "../scanner.ts";
import { IntegerList } from "./keys.ts";
import type { Plan } from "./plan.ts";
import { type Draw, shuffledIndices } from "./shares.ts";

/** A batch ends here whatever its size in rows, which bounds memory. */
const MAX_BATCH_BYTES = 16 * 2 ** 20;
const MAX_BATCH_ROWS = 1_000_000;
const WRITE_BYTES = 2 ** 20;

/** Holds rows until a batch is full, deals them in random order, and hands them on in their own order. */
export class Batcher {
  readonly #plan: Plan;
  readonly #draw: Draw;
  readonly #batchSize: number;
  #bytes = new Uint8Array(WRITE_BYTES);
  #sorted = new Uint8Array(0);
  #used = 0;
  readonly #ends = new IntegerList();
  /** A row's ticket, replaced by its part once it is dealt. */
  readonly #destinations = new IntegerList();
  readonly #order: Uint32Array;
  #dealtRows = 0;
  #dealtBytes = 0;

  constructor(plan: Plan, batchSize: number, draw: Draw) {
    this.#plan = plan;
    this.#draw = draw;
    this.#batchSize = Math.min(batchSize, MAX_BATCH_ROWS);
    this.#order = new Uint32Array(this.#batchSize);
  }

  /** Returns true when enough has been dealt to {@link drain}; do so before adding more. */
  add(row: RowScanner, ticket: number): boolean {
    const { bytes, byteStart, byteEnd } = row;
    const needed = this.#used + byteEnd - byteStart;
    if (needed > this.#bytes.length) {
      const grown = new Uint8Array(Math.ceil(needed * 1.5));
      grown.set(this.#bytes);
      this.#bytes = grown;
    }
    copy(bytes, byteStart, byteEnd, this.#bytes, this.#used);
    this.#used = needed;
    this.#ends.push(needed);
    this.#destinations.push(ticket);
    const isFull = this.#ends.length - this.#dealtRows === this.#batchSize;
    if (isFull || needed - this.#dealtBytes >= MAX_BATCH_BYTES) this.#deal();
    return this.#dealtBytes >= WRITE_BYTES;
  }

  #deal(): void {
    const destinations = this.#destinations.values;
    for (const index of shuffledIndices(this.#ends.length - this.#dealtRows, this.#draw, this.#order)) {
      const ticket = destinations[this.#dealtRows + index];
      destinations[this.#dealtRows + index] = ticket < 0 ? -1 : this.#plan.partOf(ticket);
    }
    this.#dealtRows = this.#ends.length;
    this.#dealtBytes = this.#used;
  }

  /** Each part's rows, valid until the next call. A row that the plan does not know is in none. */
  drain(parts: number): { bytes: Uint8Array; rows: number }[] {
    this.#deal();
    const ends = this.#ends.view();
    const destinations = this.#destinations.values;
    if (this.#sorted.length < this.#used) this.#sorted = new Uint8Array(this.#bytes.length);
    let filled = 0;
    const drained = Array.from({ length: parts }, (_, part) => {
      const first = filled;
      let rows = 0;
      for (let row = 0; row < ends.length; row++) {
        if (destinations[row] !== part) continue;
        const start = row === 0 ? 0 : ends[row - 1];
        copy(this.#bytes, start, ends[row], this.#sorted, filled);
        filled += ends[row] - start;
        rows++;
      }
      return { bytes: this.#sorted.subarray(first, filled), rows };
    });
    this.#used = this.#dealtRows = this.#dealtBytes = this.#ends.length = this.#destinations.length = 0;
    return drained;
  }
}

/** For short rows a loop beats making a subarray. */
function copy(from: Uint8Array, start: number, end: number, to: Uint8Array, at: number): void {
  if (end - start > 64) to.set(from.subarray(start, end), at);
  else for (let i = start; i < end; i++) to[at + i - start] = from[i];
}
