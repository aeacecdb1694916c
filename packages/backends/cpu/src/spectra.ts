import type { ComplexView, View } from "@melisma/tensor/backend";
import { transformOfLength } from "./fourier.ts";
import { axesOf, dense, requireAtLeast, rows } from "./memory.ts";

/** A bin with a smaller squared magnitude has no phase to speak of. */
const SILENT_POWER = 1e-36;

function sizesOf(frames: View): { count: number; n: number; bins: number } {
  const [count, n] = axesOf(frames, 2);
  requireAtLeast("A frame's length", 1, n);
  return { count, n, bins: Math.floor(n / 2) + 1 };
}

/** Visits the interleaved spectrum of each windowed frame. */
function forEachSpectrum(
  frames: View,
  window: View | undefined,
  visit: (frame: number, spectrum: Float64Array) => void,
): void {
  const { count, n } = sizesOf(frames);
  const frameAt = rows(frames, count, n);
  const taper = window && dense(window, [n]);
  const transform = transformOfLength(n);
  const signal = new Float64Array(2 * n);
  const spectrum = new Float64Array(2 * n);
  for (let frame = 0; frame < count; frame++) {
    const samples = frameAt(frame);
    for (let i = 0; i < n; i++) signal[2 * i] = samples[i] * (taper ? taper[i] : 1);
    transform(spectrum, signal);
    visit(frame, spectrum);
  }
}

export function rfft(out: ComplexView, frames: View, window?: View): void {
  const { count, bins } = sizesOf(frames);
  const parts = [rows(out.real, count, bins), rows(out.imag, count, bins)];
  forEachSpectrum(frames, window, (frame, spectrum) => {
    parts.forEach((rowAt, part) => {
      const target = rowAt(frame);
      for (let bin = 0; bin < bins; bin++) target[bin] = spectrum[2 * bin + part];
    });
  });
}

export function rfftMagnitude(out: View, frames: View, power: 1 | 2, window?: View): void {
  if (power !== 1 && power !== 2) throw new RangeError(`The power must be 1 or 2, but got ${power}.`);
  const { count, bins } = sizesOf(frames);
  const rowAt = rows(out, count, bins);
  forEachSpectrum(frames, window, (frame, spectrum) => {
    const target = rowAt(frame);
    for (let bin = 0; bin < bins; bin++) {
      const squared = spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
      target[bin] = power === 2 ? squared : Math.sqrt(squared);
    }
  });
}

export function irfft(frames: View, spectrum: ComplexView, window?: View, magnitude?: View): void {
  const { count, n, bins } = sizesOf(frames);
  const frameAt = rows(frames, count, n);
  const realAt = rows(spectrum.real, count, bins);
  const imagAt = rows(spectrum.imag, count, bins);
  const magnitudeAt = magnitude && rows(magnitude, count, bins);
  const taper = window && dense(window, [n]);
  const transform = transformOfLength(n);
  // The inverse transform is the forward transform of the conjugate.
  const conjugate = new Float64Array(2 * n);
  const signal = new Float64Array(2 * n);
  for (let frame = 0; frame < count; frame++) {
    const [reals, imags, magnitudes] = [realAt(frame), imagAt(frame), magnitudeAt?.(frame)];
    for (let bin = 0; bin < bins; bin++) {
      const mirror = (n - bin) % n;
      let real = reals[bin];
      let imag = mirror === bin ? 0 : imags[bin];
      if (magnitudes) {
        const squared = real * real + imag * imag;
        const silent = squared < SILENT_POWER;
        real = magnitudes[bin] * (silent ? 1 : real / Math.sqrt(squared));
        imag = magnitudes[bin] * (silent ? 0 : imag / Math.sqrt(squared));
      }
      conjugate[2 * bin] = conjugate[2 * mirror] = real;
      conjugate[2 * bin + 1] = -imag;
      conjugate[2 * mirror + 1] = imag;
    }
    transform(signal, conjugate);
    const target = frameAt(frame);
    for (let i = 0; i < n; i++) target[i] = (signal[2 * i] / n) * (taper ? taper[i] : 1);
  }
}

export function overlapAdd(out: View, frames: View, hop: number): void {
  requireAtLeast("The hop", 1, hop);
  const { count, n } = sizesOf(frames);
  const frameAt = rows(frames, count, n);
  const target = dense(out, count === 0 ? out.shape : [(count - 1) * hop + n]);
  for (let frame = 0; frame < count; frame++) {
    const samples = frameAt(frame);
    for (let i = 0; i < n; i++) target[frame * hop + i] += samples[i];
  }
}
