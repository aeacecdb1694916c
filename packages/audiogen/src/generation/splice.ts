// Joining new sound to a recording without a click, and without changing the recording.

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

/** `length` samples from `start` on, mirrored wherever that leaves `samples`. A mirror keeps level and spectrum. */
export function mirrored(samples: Float32Array, start: number, length: number): Float32Array {
  const period = 2 * samples.length;
  return new Float32Array(length).map((_, i) => {
    const phase = (((start + i) % period) + period) % period;
    return samples[Math.min(phase, period - 1 - phase)];
  });
}
