import { Random } from "@melisma/tensor";

/** The choices that make one input. The same seed and case give the same choices, whatever the `scale`. */
export class Dice {
  /** Multiplies every long repetition, so that one input can be timed at two sizes. */
  readonly scale: number;
  /** Whether the input has such a repetition. */
  hasRun = false;
  readonly #random: Random;

  constructor(seed: number, index: number, scale = 1) {
    this.#random = new Random(seed * 2 ** 24 + index);
    this.scale = scale;
  }

  below(limit: number): number {
    return Math.floor(this.#random.next() * limit);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** How often to repeat a piece of this length. One repetition in an input may be long. */
  repeats(length: number): number {
    if (this.hasRun || !this.oneIn(8)) return 2 + this.below(this.oneIn(4) ? 400 / (length + 1) : 3);
    this.hasRun = true;
    return this.scale * Math.ceil(20_000 / Math.max(1, length));
  }
}
