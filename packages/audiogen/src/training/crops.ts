// Cuts training examples from recordings, each a little changed so that no two give the same tokens.
import type { Random } from "@melisma/tensor";

/** One channel at the codec's rate, with what is needed to choose crops. */
export interface Source {
  readonly samples: Float32Array;
  readonly sampleRate: number;
  /** In rising order, the samples at which a crop may start: sound follows soon after each. */
  readonly starts: readonly number[];
  /** Those of `starts` that lie in quiet, before a separate event such as a bark. Empty for a steady sound. */
  readonly onsets: readonly number[];
  /** Where digital silence takes over for good. */
  readonly end: number;
}

const BLOCK_SECONDS = 0.02;
/** A crop's sound must come within this range of blocks from its start. */
const SOON = [3, 10] as const;
/** Ratios of power to a recording's loud blocks: 10 and 20 dB below. */
const LOUD = 0.1;
const QUIET = 0.01;
const SILENT_POWER = 1e-9;
/** So that a model also knows how to go on from the middle of an event. */
const ONSET_SHARE = 0.85;

const MAX_OCTAVES = 0.12;
const MAX_GAIN_DB = 3;
const MAX_TILT = 0.15;

/** Undefined if the recording is silent. */
export function sourceOf(samples: Float32Array, sampleRate: number): Source | undefined {
  const block = Math.round(BLOCK_SECONDS * sampleRate);
  const powers = new Float32Array(Math.ceil(samples.length / block));
  for (let i = 0; i < samples.length; i++) powers[Math.floor(i / block)] += samples[i] ** 2 / block;
  const sounding = powers.filter((power) => power > SILENT_POWER).sort();
  if (sounding.length === 0) return undefined;
  const reference = sounding[Math.floor(sounding.length * 0.98)];

  const starts: number[] = [];
  const onsets: number[] = [];
  // A crop may start just before the recording, as many begin with their attack.
  for (let first = -SOON[0]; first < powers.length; first++) {
    const soon = powers.subarray(first + SOON[0], first + SOON[1]);
    if (!soon.some((power) => power > reference * LOUD)) continue;
    starts.push(first * block);
    if (first < 0 || powers[first] < reference * QUIET) onsets.push(first * block);
  }
  const quietShare = powers.filter((power) => power < reference * QUIET).length / powers.length;
  const steady = quietShare < 0.15 && samples.length > sampleRate;
  const inside = starts.filter((start) => start >= 0);
  return {
    samples,
    sampleRate,
    starts: steady && inside.length > 0 ? inside : starts,
    onsets: steady ? [] : onsets,
    end: Math.min(samples.length, (powers.findLastIndex((power) => power > SILENT_POWER) + 1) * block),
  };
}

function chooseStart({ samples, starts, onsets }: Source, span: number, random: Random): number {
  const choices = onsets.length > 0 && random.next() < ONSET_SHARE ? onsets : starts;
  // Those that need no repeat, or else the earliest few.
  const fitting = choices.findLastIndex((start) => start + span <= samples.length) + 1;
  return choices[random.integer(Math.min(choices.length, Math.max(fitting, 8)))];
}

/** After how many samples a recording comes again: a loop at once, a hit on a beat, and none after a long silence. */
function choosePeriod({ samples, sampleRate, end }: Source, random: Random): number {
  const shortest = (0.25 + 0.5 * random.next()) * sampleRate;
  const longestPause = (1.5 + 3 * random.next()) * sampleRate;
  return Math.round(Math.max(shortest, Math.min(samples.length, end + longestPause)));
}

/** Half of the taps of the interpolator, and its weights for each of `PHASES` places between two samples. */
const REACH = 8;
const PHASES = 256;
const KERNELS = Float32Array.from({ length: PHASES * 2 * REACH }, (_, i) => {
  const x = Math.PI * ((i % (2 * REACH)) - REACH + 1 - Math.floor(i / (2 * REACH)) / PHASES);
  return x === 0 ? 1 : (Math.sin(x) / x) * Math.cos(x / (2 * REACH)) ** 0.5;
});

/** A recording of this share of a crop is not repeated, or every sound would learn to start anew as its window ends. */
const NEARLY_WHOLE = 0.8;

/** Up to `wanted` samples, at a slightly different speed, level and brightness. */
export function randomCrop(source: Source, wanted: number, random: Random): Float32Array {
  const around = (limit: number): number => limit * (2 * random.next() - 1);
  // Slowing down leaves the top of the spectrum empty, so it is done less.
  const speed = 2 ** (MAX_OCTAVES * (random.next() + random.next() - 0.8));
  const gain = 10 ** (around(MAX_GAIN_DB) / 20);
  const tilt = around(MAX_TILT);
  const span = Math.ceil(wanted * speed) + 2 * REACH;
  const shift = random.integer(Math.round(BLOCK_SECONDS * source.sampleRate));
  const start = chooseStart(source, span, random) + shift - REACH;
  const period = choosePeriod(source, random);

  const played = new Float32Array(span);
  for (let origin = -start; origin < span; origin += period) {
    const from = Math.max(0, -origin);
    played.set(source.samples.subarray(from, Math.min(period, span - origin)), origin + from);
  }
  const playsOnce = period === source.samples.length && period >= NEARLY_WHOLE * span;
  const length = playsOnce
    ? Math.max(1, Math.min(wanted, Math.floor((period - start) / speed) - 2 * REACH))
    : wanted;
  const crop = new Float32Array(length);
  let previous = 0;
  for (let i = 0; i < length; i++) {
    const first = Math.floor(i * speed);
    const kernel = Math.floor((i * speed - first) * PHASES) * 2 * REACH;
    let sample = 0;
    for (let tap = 0; tap < 2 * REACH; tap++) sample += KERNELS[kernel + tap] * played[first + tap];
    crop[i] = gain * (sample + tilt * previous);
    previous = sample;
  }
  return crop;
}
