import type { Framing } from "./options.ts";

/** How much of an average with a memory of `seconds` survives one hop. */
export function retention({ hopSize, sampleRate }: Framing, seconds: number): number {
  return Math.exp(-hopSize / sampleRate / seconds);
}

export function binCount({ fftSize }: Framing): number {
  return (fftSize >> 1) + 1;
}

/** The number of bins that span `hertz`, as a fraction. */
export function binsIn({ fftSize, sampleRate }: Framing, hertz: number): number {
  return (hertz * fftSize) / sampleRate;
}

/** Averages each bin with its neighbours, as many on either side as `radius` says for its frequency. */
export class BandAverage {
  readonly #first: Int32Array;
  readonly #end: Int32Array;
  readonly #weight: Float64Array;
  readonly #sums: Float64Array;

  constructor(framing: Framing, radiusHertz: (hertz: number) => number) {
    const length = binCount(framing);
    const radius = (bin: number) => Math.floor(binsIn(framing, radiusHertz(bin / binsIn(framing, 1))));
    this.#first = Int32Array.from({ length }, (_, bin) => Math.max(0, bin - radius(bin)));
    this.#end = Int32Array.from({ length }, (_, bin) => Math.min(length, bin + radius(bin) + 1));
    this.#weight = Float64Array.from(this.#end, (end, bin) => 1 / (end - this.#first[bin]));
    this.#sums = new Float64Array(length + 1);
  }

  /** `output` may be `input`. Sums run from the top, where power is least, so that rounding spares quiet bins. */
  apply(output: Float32Array, input: Float32Array): void {
    const sums = this.#sums;
    const first = this.#first;
    const end = this.#end;
    const weight = this.#weight;
    for (let bin = input.length - 1, sum = 0; bin >= 0; bin--) {
      sum += input[bin];
      sums[bin] = sum;
    }
    for (let bin = 0; bin < input.length; bin++)
      output[bin] = (sums[first[bin]] - sums[end[bin]]) * weight[bin];
  }
}
