// Joining new sound to a recording without a click, and without changing the recording.
import type { Audio } from "@melisma/audio";

const ORDER = 32;
/** The samples that a prediction is fitted to. */
const HISTORY = 2048;

/** Burg's method: `x[n] ≈ -Σ a[i] * x[n - i]`. Its filter is stable, so a prediction never blows up. */
function predictor(samples: Float32Array): Float64Array {
  const forward = Float64Array.from(samples);
  const backward = Float64Array.from(samples);
  let filter = Float64Array.of(1);
  for (let order = 1; order <= Math.min(ORDER, samples.length / 3); order++) {
    let cross = 0;
    let energy = 1e-12;
    for (let n = order; n < samples.length; n++) {
      cross += forward[n] * backward[n - 1];
      energy += forward[n] ** 2 + backward[n - 1] ** 2;
    }
    const reflection = (-2 * cross) / energy;
    for (let n = samples.length - 1; n >= order; n--) {
      backward[n] = backward[n - 1] + reflection * forward[n];
      forward[n] += reflection * backward[n - 1];
    }
    const longer = Float64Array.of(...filter, 0);
    filter = longer.map((value, i) => value + reflection * longer[order - i]);
  }
  return filter;
}

/** How `samples` would go on for `count` more. */
function extrapolate(samples: Float32Array, count: number): Float64Array {
  const filter = predictor(samples);
  const signal = new Float64Array(samples.length + count);
  signal.set(samples);
  for (let n = samples.length; n < signal.length; n++) {
    // Too few samples to fit anything to: hold the last.
    if (filter.length === 1) signal[n] = signal[n - 1];
    for (let i = 1; i < filter.length; i++) signal[n] -= filter[i] * signal[n - i];
  }
  return signal.subarray(samples.length);
}

/**
 * Changes `fill` so that it grows out of `before` and into `after`, either of which may be empty. For `fade`
 * samples at each end it gives way to a linear prediction of that neighbour.
 */
export function blendEnds(fill: Float32Array, before: Float32Array, after: Float32Array, fade: number): void {
  const length = Math.min(fade, fill.length);
  const generated = fill.slice();
  const blend = (neighbour: Float32Array, indexOf: (distance: number) => number): void => {
    if (neighbour.length === 0) return;
    for (const [distance, predicted] of extrapolate(neighbour, length).entries()) {
      const weight = Math.cos((Math.PI / 2) * ((distance + 0.5) / length)) ** 2;
      const index = indexOf(distance);
      fill[index] += weight * (predicted - generated[index]);
    }
  };
  blend(before.subarray(-HISTORY), (distance) => distance);
  blend(after.slice(0, HISTORY).reverse(), (distance) => fill.length - 1 - distance);
}

const LEVEL_SECONDS = 0.05;
const SETTLE_SECONDS = 0.25;

function levelOf(channels: readonly Float32Array[], start: number, end?: number): number {
  const parts = channels.map((samples) => samples.subarray(start, end));
  const energy = parts.reduce((sum, part) => part.reduce((total, sample) => total + sample * sample, sum), 0);
  return Math.sqrt(energy / parts[0].length);
}

/** Turns the end of `fill` down to the level of what follows, if it is louder, so that it does not sound chopped off. */
export function settleInto(fill: readonly Float32Array[], { sampleRate, channels }: Audio): void {
  const measured = Math.ceil(LEVEL_SECONDS * sampleRate);
  const gain = levelOf(channels, 0, measured) / levelOf(fill, -measured);
  // It is NaN if nothing follows.
  if (!(gain < 1)) return;
  for (const samples of fill) {
    const end = samples.subarray(-Math.ceil(Math.min(SETTLE_SECONDS * sampleRate, samples.length / 2)));
    for (let i = 0; i < end.length; i++) end[i] *= gain + (1 - gain) * (1 - (i + 1) / end.length) ** 2;
  }
}

/** `length` samples from `start` on, mirrored wherever that leaves `samples`. A mirror keeps level and spectrum. */
export function mirrored(samples: Float32Array, start: number, length: number): Float32Array {
  const period = 2 * samples.length;
  return new Float32Array(length).map((_, i) => {
    const phase = (((start + i) % period) + period) % period;
    return samples[Math.min(phase, period - 1 - phase)];
  });
}
