import { BAND_PANEL } from "@melisma/tensor/backend";
import { type Band, type PackedBands, packBands } from "./banded.ts";
import { checkPositive } from "./check.ts";
import { recentResults } from "./compute.ts";
import type { Framing } from "./framing.ts";
import { kaiser } from "./window.ts";

/** The filter is flat up to this share of the lower Nyquist frequency, and fully closed at that frequency. */
const PASSBAND = 0.9;
const ATTENUATION_DB = 108;
/** The largest term of a ratio that gets a table with one filter per phase. */
const MAX_PHASES = 4096;
const MAX_RATIO = 1024;

/** Taps of the interpolator that finishes awkward ratios. */
export const INTERPOLATOR_TAPS = 16;

/** A windowed sinc over −halfWidth…halfWidth samples; `cutoff` is a share of the Nyquist frequency. */
export function lowPass(cutoff: number, halfWidth: number, attenuationDb: number): (time: number) => number {
  const window = kaiser(0.1102 * (attenuationDb - 8.7));
  return (time) =>
    (time === 0 ? cutoff : Math.sin(Math.PI * cutoff * time) / (Math.PI * time)) * window(time / halfWidth);
}

/** Resampling as a product: each frame of the input, times a banded matrix, is a run of `phases` outputs. */
export interface ResampleDesign {
  readonly framing: Framing;
  readonly phases: number;
  readonly filters: PackedBands;
  /**
   * For an awkward ratio the product is only a first stage, oversampled at least twice, which starts
   * `INTERPOLATOR_TAPS / 2 - 1` samples early. Each output then advances by this many of its samples.
   */
  readonly interpolationStep: number | undefined;
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/** `bandwidth` is the lower Nyquist frequency over the input's. The first output is `early` outputs before time 0. */
function polyphase(
  up: number,
  down: number,
  bandwidth: number,
  early: number,
): Omit<ResampleDesign, "interpolationStep"> {
  // Kaiser's estimate of the length that a transition of this width needs.
  const halfWidth = (ATTENUATION_DB - 7.95) / (2.285 * Math.PI * (1 - PASSBAND) * bandwidth) / 2;
  const filter = lowPass((bandwidth * (1 + PASSBAND)) / 2, halfWidth, ATTENUATION_DB);
  // A ratio with few phases is repeated until they fill whole panels.
  const repeats = up < 8 * BAND_PANEL ? BAND_PANEL / gcd(up, BAND_PANEL) : 1;
  const pad = Math.ceil(halfWidth + (early * down) / up);
  const columns = Array.from({ length: up * repeats }, (_, phase): Band => {
    const centre = pad + ((phase - early) * down) / up;
    const first = Math.max(0, Math.ceil(centre - halfWidth));
    const weights = new Float64Array(Math.floor(centre + halfWidth) + 1 - first);
    return { first, weights: weights.map((_, tap) => filter(first + tap - centre)) };
  });
  const last = columns[columns.length - 1];
  return {
    framing: { size: last.first + last.weights.length, hop: down * repeats, pad, padMode: "zero" },
    phases: columns.length,
    filters: packBands(columns),
  };
}

const designs = recentResults<ResampleDesign>(8);

export function checkRates(fromRate: number, toRate: number): void {
  const ratio =
    checkPositive("The target sample rate", toRate) / checkPositive("The source sample rate", fromRate);
  if (ratio > MAX_RATIO || ratio < 1 / MAX_RATIO) {
    throw new RangeError(
      `Cannot resample from ${fromRate} Hz to ${toRate} Hz: the rates may differ by a factor of ${MAX_RATIO} at most. Are both in Hz?`,
    );
  }
}

export function designResampler(fromRate: number, toRate: number): ResampleDesign {
  return designs(`${fromRate} ${toRate}`, () => {
    const bandwidth = Math.min(1, toRate / fromRate);
    const unit = Number.isInteger(fromRate) && Number.isInteger(toRate) ? gcd(fromRate, toRate) : 0;
    if (Math.max(fromRate, toRate) <= MAX_PHASES * unit) {
      return { ...polyphase(toRate / unit, fromRate / unit, bandwidth, 0), interpolationStep: undefined };
    }
    const up = BAND_PANEL;
    const down = Math.floor(up / (2 * bandwidth));
    return {
      ...polyphase(up, down, bandwidth, INTERPOLATOR_TAPS / 2 - 1),
      interpolationStep: (fromRate * up) / (down * toRate),
    };
  });
}
