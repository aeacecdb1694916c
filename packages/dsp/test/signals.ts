import { readFileSync } from "node:fs";
import { cpu } from "@melisma/backend-cpu";
import { uniformAt } from "@melisma/tensor/backend";
import { decodeNpy } from "@melisma/tensor/npy";

export const fixtureBytes = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
export const fixture = (name) => decodeNpy(fixtureBytes(`${name}.npy`));

export const noise = (length, seed = 1) =>
  new Float32Array(length).map((_, i) => uniformAt(seed, 7, i) - 0.5);

export const tone = (hz, sampleRate, length, amplitude = 1) =>
  new Float32Array(length).map((_, i) => amplitude * Math.sin((2 * Math.PI * hz * i) / sampleRate));

/** Harmonics of a wavering pitch, swelling and fading. */
export const vowel = (length, sampleRate) =>
  new Float32Array(length).map((_, i) => {
    const time = i / sampleRate;
    const phase = 2 * Math.PI * 180 * time + 12 * Math.sin(9 * time);
    let sum = 0;
    for (let harmonic = 1; harmonic <= 12; harmonic++) sum += Math.sin(harmonic * phase) / harmonic;
    return 0.2 * (1.2 + Math.sin(7 * time)) * sum * 0.5;
  });

export const peak = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);

export function difference(actual, expected) {
  if (actual.length !== expected.length) throw new Error(`${actual.length} values, not ${expected.length}`);
  return Float64Array.from(actual, (value, i) => value - expected[i]);
}

export const errorOfPeak = (actual, expected) => peak(difference(actual, expected)) / peak(expected);
export const relativeError = (actual, expected) => rms(difference(actual, expected)) / rms(expected);

export const joined = (parts) => Float32Array.from(parts.flatMap((part) => [...part]));

/** Cuts a signal into blocks of these sizes, in turn. */
export function blocksOf(samples, sizes) {
  const blocks = [];
  for (let start = 0; start < samples.length; start += blocks.at(-1).length) {
    blocks.push(samples.subarray(start, start + sizes[blocks.length % sizes.length]));
  }
  return blocks;
}

export const CHUNKINGS = [[1], [128], [0, 7, 1000, 3], [1e6]];

/** A back end that, like a GPU, shows its memory only through `read`. */
export const remoteBackend = () => Object.create(cpu(), { hostArray: { value: undefined } });
