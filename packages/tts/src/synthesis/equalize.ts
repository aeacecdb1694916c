import { type Backend, scope, type Tensor, tensor } from "@melisma/tensor";
import { scaled, shortTime, spreadOverBins } from "../short-time.ts";

/** The spacing of a changing filter's frames. */
const EQUALIZER_HOP_SECONDS = 0.008;

export interface Equalizer {
  readonly centresHz: ArrayLike<number>;
  /** The natural logarithms of amplitude gains, [centres] or [frames, centres], for frames at these seconds. */
  logGains(times: Float32Array): Tensor;
}

/** Filters an utterance without delay, and keeps its loudness. */
export function equalize(
  samples: Float32Array,
  sampleRate: number,
  { centresHz, logGains }: Equalizer,
  backend: Backend,
): Promise<Float32Array> {
  const hopLength = 2 ** Math.round(Math.log2(sampleRate * EQUALIZER_HOP_SECONDS));
  const nFft = 4 * hopLength;
  const frames = Math.ceil(samples.length / hopLength) + 1;
  const times = new Float32Array(frames).map((_, frame) => (frame * hopLength) / sampleRate);
  return scope(() => {
    const { analyse, synthesize } = shortTime({ nFft, hopLength }, frames, backend);
    const spread = spreadOverBins(centresHz, nFft / 2 + 1, sampleRate / nFft);
    const gains = logGains(times)
      .reshape([-1, centresHz.length])
      .matmul(tensor(spread, { backend, shape: [centresHz.length, -1] }))
      .exp();
    const signal = tensor(samples, { backend }).pad(0, 0, frames * hopLength - samples.length);
    const filtered = synthesize(scaled(analyse(signal), gains)).slice(0, 0, samples.length);
    return filtered.mul(signal.norm().div(filtered.norm().add(1e-12))).data();
  });
}

const TILT_OCTAVES_HZ = [250, 500, 1000, 2000, 4000];

export function tilt(decibelsPerOctave: number, backend: Backend): Equalizer {
  const logGains = TILT_OCTAVES_HZ.map((_, octave) => (octave * decibelsPerOctave * Math.LN10) / 20);
  return { centresHz: TILT_OCTAVES_HZ, logGains: () => tensor(logGains, { backend }) };
}
