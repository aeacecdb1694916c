import type { Framing } from "./options.ts";

/** Below the rounding noise of any recording; it keeps ratios finite. */
const LEAST_POWER = 1e-20;
const SPEECH_SNR = 10 ** 1.5;

/** How much of an average with a memory of `seconds` survives one hop. */
export function retention({ hopSize, sampleRate }: Framing, seconds: number): number {
  return Math.exp(-hopSize / sampleRate / seconds);
}

/** Follows the noise power of each bin, learning from a frame as far as speech seems absent from it. */
export class NoiseTracker {
  /** [bins] Of the latest frame. */
  readonly power: Float64Array;
  /** [bins] Never zero. */
  readonly noise: Float64Array;
  readonly #presence: Float64Array;
  readonly #keep: number;
  #frames = 0;

  constructor(framing: Framing) {
    const bins = (framing.fftSize >> 1) + 1;
    this.power = new Float64Array(bins);
    this.noise = new Float64Array(bins).fill(LEAST_POWER);
    this.#presence = new Float64Array(bins);
    this.#keep = retention(framing, 0.15);
  }

  update(magnitudes: Float32Array, profile: Float32Array | undefined): void {
    const { power, noise } = this;
    const presence = this.#presence;
    const frames = ++this.#frames;
    for (let bin = 0; bin < power.length; bin++) {
      power[bin] = magnitudes[bin] ** 2;
      if (profile) noise[bin] = profile[bin] ** 2;
      else if (frames < 12) noise[bin] += (power[bin] - noise[bin]) / frames;
      else {
        let speech = 1 / (1 + (1 + SPEECH_SNR) * Math.exp(-power[bin] / noise[bin]));
        presence[bin] += 0.05 * (speech - presence[bin]);
        if (presence[bin] > 0.99) speech = Math.min(speech, 0.99);
        noise[bin] += (1 - this.#keep) * (1 - speech) * (power[bin] - noise[bin]);
      }
      noise[bin] = Math.max(noise[bin], LEAST_POWER);
    }
  }
}
