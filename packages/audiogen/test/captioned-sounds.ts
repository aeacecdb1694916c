import { Random } from "@melisma/tensor";

export const RATE = 16_000;

export const mono = (samples) => ({ sampleRate: RATE, channels: [samples] });

/** The first three harmonics of `hz`. */
export function tone(hz, seconds = 1) {
  const phase = (i) => (2 * Math.PI * hz * i) / RATE;
  return Float32Array.from(
    { length: seconds * RATE },
    (_, i) => 0.2 * Math.sin(phase(i)) + 0.1 * Math.sin(2 * phase(i)) + 0.05 * Math.sin(3 * phase(i)),
  );
}

export function hiss(seconds = 1, seed = 1) {
  const random = new Random(seed);
  return Float32Array.from({ length: seconds * RATE }, () => 0.2 * (random.next() - 0.5));
}

export function decibels(samples) {
  return 10 * Math.log10(samples.reduce((sum, sample) => sum + sample ** 2, 1e-20) / samples.length);
}

/** Near 1 for a low tone, and near 0 for white noise. */
export function smoothness(samples) {
  const product = (lag) => samples.reduce((sum, sample, i) => sum + sample * (samples[i + lag] ?? 0), 0);
  return product(1) / product(0);
}
