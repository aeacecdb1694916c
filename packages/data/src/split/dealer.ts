import { type Draw, shuffledIndices } from "./shares.ts";

/**
 * Deals rows to parts once the size of every stratum is known. Each stratum ends within one row of its share
 * in every part, and stays close to its share all the way through.
 */
export class RowDealer {
  readonly #parts: number;
  readonly #draw: Draw;
  /** [strata, parts]: the rows due in all, and those dealt so far. */
  readonly #due: Uint32Array;
  readonly #dealt: Uint32Array;

  constructor(strataSizes: ArrayLike<number>, shares: readonly number[], draw: Draw) {
    const parts = shares.length;
    this.#parts = parts;
    this.#draw = draw;
    this.#due = new Uint32Array(strataSizes.length * parts);
    this.#dealt = new Uint32Array(this.#due.length);

    // Rounding a stratum down leaves a few rows over. They go to the parts that earlier rounding has
    // shorted most, so that many tiny strata still add up to the right totals.
    const owed = shares.map(() => 0);
    for (const stratum of shuffledIndices(strataSizes.length, draw)) {
      const size = strataSizes[stratum];
      const roundedDown: number[] = [];
      let spare = size;
      for (let part = 0; part < parts; part++) {
        const whole = Math.floor(size * shares[part] + 1e-7);
        const fraction = size * shares[part] - whole;
        this.#due[stratum * parts + part] = whole;
        spare -= whole;
        owed[part] += fraction;
        if (fraction > 1e-9) roundedDown.push(part);
      }
      for (const part of roundedDown.sort((a, b) => owed[b] - owed[a]).slice(0, spare)) {
        this.#due[stratum * parts + part]++;
        owed[part]--;
      }
    }
  }

  /** The part for the stratum's next row, or -1 if it has had all its rows. */
  deal(stratum: number): number {
    const first = stratum * this.#parts;
    let best = -1;
    let earliest = Infinity;
    for (let part = 0; part < this.#parts; part++) {
      const dealt = this.#dealt[first + part];
      const due = this.#due[first + part];
      if (dealt === due) continue;
      // How far through the stratum this part's next row is due, jittered so that even batches of one row are random.
      const position = (dealt + this.#draw()) / due;
      if (position < earliest) {
        earliest = position;
        best = part;
      }
    }
    if (best >= 0) this.#dealt[first + best]++;
    return best;
  }

  /** The rows that a stratum gives to each part. */
  countsOf(stratum: number): number[] {
    return [...this.#due.subarray(stratum * this.#parts, (stratum + 1) * this.#parts)];
  }
}
