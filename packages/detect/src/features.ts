import type { Spectrogram } from "@melisma/dsp";
import { type DetectorConfig, STEP_FRAMES } from "./config.ts";

// Spectrograms here are natural logarithms of power, so 1 is 4.3 dB.
/** How far above a band's mean a value can raise its background. */
const HEADROOM = 0.5;
/** What lies deeper under the background is noise in the noise. */
const DEEPEST = -1.5;
const CONTRAST_SCALE = 1 / 2;
const LEVEL_SCALE = 1 / 5;

/** Kept between calls: a scan makes thousands, and fresh buffers keep the garbage collector busy. */
let scratch = new Float64Array(0);
const MAX_KEPT_SUMS = 2 ** 20;

function sumsOf(length: number): Float64Array {
  if (length > MAX_KEPT_SUMS) return new Float64Array(length);
  if (length > scratch.length) scratch = new Float64Array(length);
  return scratch;
}

/** [steps, bins]: the mean over `span` steps around each, kept inside the spectrogram, of values capped by `caps`. */
function runningMean({ data, frames, bins }: Spectrogram, span: number, caps?: Float32Array): Float32Array {
  const steps = Math.ceil(frames / STEP_FRAMES);
  const sums = sumsOf((steps + 1) * bins).fill(0, 0, bins); // of all the steps before each
  for (let step = 0; step < steps; step++) {
    const first = step * STEP_FRAMES * bins;
    const end = Math.min(first + STEP_FRAMES * bins, frames * bins);
    for (let bin = 0; bin < bins; bin++) {
      let sum = 0;
      if (caps) {
        // The minimum, without a branch that noise would make unpredictable.
        const cap = caps[step * bins + bin] + HEADROOM;
        for (let at = first + bin; at < end; at += bins)
          sum += (data[at] + cap - Math.abs(data[at] - cap)) / 2;
      } else for (let at = first + bin; at < end; at += bins) sum += data[at];
      sums[(step + 1) * bins + bin] = sums[step * bins + bin] + sum;
    }
  }
  const means = new Float32Array(steps * bins);
  for (let step = 0; step < steps; step++) {
    const from = Math.max(0, Math.min(step - (span >> 1), steps - span));
    const to = Math.min(steps, from + span);
    const scale = 1 / (Math.min(to * STEP_FRAMES, frames) - from * STEP_FRAMES);
    for (let bin = 0; bin < bins; bin++) {
      means[step * bins + bin] = (sums[to * bins + bin] - sums[from * bins + bin]) * scale;
    }
  }
  return means;
}

/**
 * The steady level of each band over the window around each step, as [steps, bins]. Like a median it hardly
 * rises for a call, and it costs two passes instead of a sort.
 */
export function backgroundOf(spectrogram: Spectrogram, windowFrames: number): Float32Array {
  const span = Math.ceil(windowFrames / STEP_FRAMES);
  return runningMean(spectrogram, span, runningMean(spectrogram, span));
}

export function inputChannels({ equalize }: Pick<DetectorConfig, "equalize">): number {
  return equalize ? 1 : 2;
}

/**
 * Writes the network's input [channels, bins, columns]: how far each value stands above its band's background
 * and, unless the model equalises, the value itself. Columns after the last frame are silence.
 */
export function writeFeatures(spectrogram: Spectrogram, config: DetectorConfig, out: Float32Array): void {
  const { data, frames, bins } = spectrogram;
  const columns = out.length / (inputChannels(config) * bins);
  const background = backgroundOf(spectrogram, config.windowFrames);
  for (let first = 0; first < frames; first += STEP_FRAMES) {
    const end = Math.min(first + STEP_FRAMES, frames);
    for (let bin = 0; bin < bins; bin++) {
      const lowest = background[(first / STEP_FRAMES) * bins + bin] + DEEPEST;
      for (let frame = first; frame < end; frame++) {
        const above = data[frame * bins + bin] - lowest;
        out[bin * columns + frame] = ((above + Math.abs(above)) / 2 + DEEPEST) * CONTRAST_SCALE;
      }
    }
  }
  for (let bin = 0; bin < bins && frames < columns; bin++)
    out.fill(0, bin * columns + frames, (bin + 1) * columns);
  if (config.equalize) return;

  const { level } = config;
  const silence = Math.log(config.mel.floor);
  for (let bin = 0; bin < bins; bin++) {
    const row = (bins + bin) * columns;
    for (let frame = 0; frame < frames; frame++)
      out[row + frame] = (data[frame * bins + bin] - level) * LEVEL_SCALE;
    out.fill((silence - level) * LEVEL_SCALE, row + frames, row + columns);
  }
}
