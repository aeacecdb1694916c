import { type MelConfig, melConfig, melFrequencies, type Spectrogram } from "@melisma/dsp";
import { type DetectorConfig, STEP_FRAMES } from "../config.ts";
import { backgroundOf } from "../features.ts";
import { monoBlocks } from "../frames.ts";
import { eventIndices, isBackground } from "../labels.ts";
import {
  type Example,
  type LabelledRecording,
  labelIndex,
  labelsOf,
  openRecording,
  type ReadOptions,
  readExamples,
} from "./examples.ts";

/** What the model listens to. Whatever is left out is picked from the data. */
export interface ListeningSettings {
  /** Default: the lowest usual rate that holds the band. */
  readonly sampleRate?: number;
  /** Default: the clips' length, or half as much again as a long annotation. */
  readonly windowSeconds?: number;
  /** [low, high] in Hz. Default: around the annotations' boxes, or where events stand out from the background. */
  readonly band?: readonly [number, number];
  /** Default: true if there is a background label and every event is brief enough to stand out from it. */
  readonly equalize?: boolean;
}

type Band = readonly [number, number];

const SURVEYED_PER_LABEL = 120;
const SURVEY_BINS = 96;
const USUAL_RATES = [
  125, 250, 500, 1000, 2000, 4000, 8000, 12_000, 16_000, 24_000, 32_000, 48_000, 96_000, 192_000,
];
/** Resampling is flat up to this share of the sample rate. */
const PASSBAND = 0.45;
const NATS_PER_DB = Math.LN10 / 10;

function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.round(share * (values.length - 1))];
}

export function checkSettings({ sampleRate, windowSeconds, band }: ListeningSettings): void {
  if (sampleRate !== undefined && !(Number.isInteger(sampleRate) && sampleRate >= 50 && sampleRate <= 1e6)) {
    throw new RangeError(`sampleRate must be a whole number from 50 to 1000000, not ${sampleRate}.`);
  }
  if (windowSeconds !== undefined && !(windowSeconds >= 0.005 && windowSeconds <= 120)) {
    throw new RangeError(`windowSeconds must be from 0.005 to 120, not ${windowSeconds}.`);
  }
  if (band && !(band[0] >= 0 && band[1] > band[0])) {
    throw new RangeError(`band must be a low and a higher frequency in Hz, not ${band.join(" to ")}.`);
  }
}

/** A spectrogram whose frames are as long as the bands' spacing needs, and as close as that length is worth. */
function design(sampleRate: number, windowSeconds: number, [fMin, fMax]: Band, nMels: number) {
  const outline = { sampleRate, nMels, fMin, fMax };
  const [first, second] = melFrequencies(outline);
  const resolving = Math.min(1.3 / (second - first), windowSeconds / 8);
  const hopSeconds = Math.max(resolving / 6, 0.025);
  const steps = Math.min(Math.max(Math.round(windowSeconds / hopSeconds / STEP_FRAMES), 6), 24);
  const windowFrames = steps * STEP_FRAMES;
  const hopLength = Math.floor((windowSeconds * sampleRate) / windowFrames + 1e-6);
  if (hopLength < 1) {
    throw new RangeError(
      `A window of ${windowSeconds} s has too few samples at ${sampleRate} Hz; make it longer.`,
    );
  }
  const windowLength = Math.max(Math.round(resolving * sampleRate), Math.round(1.2 * hopLength), 4);
  const nFft = 2 ** Math.ceil(Math.log2(Math.max(windowLength, sampleRate / (second - first))));
  // This gain makes values a power density, whatever the rate and the frame.
  const gain = 1 / Math.sqrt(0.375 * windowLength * nFft);
  const frames = { nFft, hopLength, windowLength, padding: "same", padMode: "reflect" } as const;
  return { windowFrames, mel: melConfig({ ...outline, ...frames, gain, compression: "log", floor: 1e-24 }) };
}

/** The usual rate of the recordings and length of the event clips, reading only the start of each. */
async function measure(recordings: readonly LabelledRecording[], options: ReadOptions) {
  const rates: number[] = [];
  const lengths: number[] = [];
  for (const recording of recordings) {
    options.signal?.throwIfAborted();
    let seconds = 0;
    try {
      for await (const { sampleRate, channels } of monoBlocks(await openRecording(recording))) {
        if (seconds === 0) rates.push(sampleRate);
        seconds += channels[0].length / sampleRate;
        if (recording.label === undefined || seconds > 10) break;
      }
    } catch (error) {
      options.onError(recording, error);
    }
    if (seconds > 0 && recording.label !== undefined && !isBackground(recording.label)) lengths.push(seconds);
  }
  if (rates.length === 0)
    throw new Error("None of the recordings could be read, so there is nothing to train on.");
  return { dataRate: quantile(rates, 0.5), lengths };
}

function pickWindow(
  clipLengths: readonly number[],
  annotated: readonly { start: number; end: number }[],
): number {
  const lengths = annotated.map(({ start, end }) => end - start).filter((length) => length > 0);
  if (lengths.length > clipLengths.length) return Math.min(Math.max(1.5 * quantile(lengths, 0.9), 0.05), 30);
  if (clipLengths.length === 0) return 2;
  const usual = quantile(clipLengths, 0.75);
  return usual > 10 ? 5 : Math.max(usual, 0.05);
}

/** For each band, its steady level and how far its loudest moment stands above that. */
function profileOf(spectrogram: Spectrogram): { steady: Float32Array; peak: Float32Array } {
  const { data, frames, bins } = spectrogram;
  const steady = backgroundOf(spectrogram, frames + STEP_FRAMES).subarray(0, bins);
  const peak = new Float32Array(bins);
  for (let frame = 0; frame + 2 < frames; frame++) {
    for (let bin = 0; bin < bins; bin++) {
      const at = frame * bins + bin;
      peak[bin] = Math.max(peak[bin], (data[at] + data[at + bins] + data[at + 2 * bins]) / 3 - steady[bin]);
    }
  }
  return { steady, peak };
}

/** Where `excess` is high: its largest hill, and any others that come near it. As [first, last] bins. */
function highGround(excess: readonly number[]): Band {
  const waterline = 0.3 * Math.max(...excess);
  const hills: { first: number; last: number; area: number }[] = [];
  for (const [bin, value] of excess.entries()) {
    if (value <= waterline) continue;
    if (hills.at(-1)?.last !== bin - 1) hills.push({ first: bin, last: bin, area: 0 });
    hills[hills.length - 1].last = bin;
    hills[hills.length - 1].area += value;
  }
  const largest = Math.max(...hills.map(({ area }) => area));
  const kept = hills.filter(({ area }) => area >= 0.4 * largest);
  return [kept[0].first, kept[kept.length - 1].last];
}

/** The band in which events stand out from the background; undefined if some event does not, being steady. */
function bandOfEvents(
  examples: readonly Example[],
  labels: readonly string[],
  mel: MelConfig,
): Band | undefined {
  const typical = labels.map((_, label) => {
    const profiles = examples
      .filter((each) => each.label === label)
      .map((each) => profileOf(each.spectrogram));
    const medians = (part: "steady" | "peak") =>
      Array.from({ length: mel.nMels }, (_, bin) =>
        quantile(
          profiles.map((profile) => profile[part][bin]),
          0.5,
        ),
      );
    return { count: profiles.length, steady: medians("steady"), peak: medians("peak") };
  });
  const background = typical[labels.findIndex(isBackground)];
  const events = eventIndices(labels).flatMap((label) => (typical[label].count > 0 ? [typical[label]] : []));
  if (!background?.count || events.length === 0) return undefined;

  const centres = melFrequencies(mel);
  const edges: number[] = [];
  for (const { count, steady, peak } of events) {
    const excess = peak.map((value, bin) => value - background.peak[bin]);
    const brief = Math.max(...excess);
    const lasting = Math.max(...steady.map((value, bin) => value - background.steady[bin]));
    const byChance = 0.25 + 1.2 / Math.sqrt(Math.min(count, background.count));
    if (brief < byChance || (lasting > 12 * NATS_PER_DB && lasting > brief)) return undefined;
    edges.push(...highGround(excess).map((bin) => centres[bin]));
  }
  return [Math.min(...edges) / 2, Math.max(...edges) * 2.2];
}

function bandOfBoxes(
  annotated: readonly { label: string; lowHz?: number; highHz?: number }[],
): Band | undefined {
  const edges = [...new Set(annotated.map(({ label }) => label))].flatMap((label) => {
    const boxes = annotated.filter((each) => each.label === label && each.highHz);
    const lows = boxes.map(({ lowHz = 0 }) => lowHz);
    return [
      quantile(lows, 0.05) / 1.3,
      quantile(
        boxes.map(({ highHz = 0 }) => highHz),
        0.95,
      ) * 1.3,
    ];
  });
  return edges.length > 0 && edges.every(Number.isFinite)
    ? [Math.min(...edges), Math.max(...edges)]
    : undefined;
}

/** Listens to a sample of the data, and settles what the caller left open. */
export async function pickSettings(
  recordings: readonly LabelledRecording[],
  labels: readonly string[],
  given: ListeningSettings,
  options: ReadOptions,
): Promise<Omit<DetectorConfig, "width" | "threshold">> {
  const quota = labels.map(() => Math.max(Math.min(SURVEYED_PER_LABEL, 300 / labels.length), 5));
  const sample = options.random.shuffle([...recordings]).filter((recording) => {
    const indices = labelsOf(recording).map((label) => labelIndex(labels, label));
    const isWanted = indices.some((index) => quota[index] > 0);
    // An annotated recording holds a great deal of background.
    if (isWanted && recording.label === undefined) quota[indices[indices.length - 1]] -= 40;
    if (isWanted) for (const index of indices) quota[index]--;
    return isWanted;
  });
  const annotated = recordings.flatMap(({ annotations = [] }) =>
    annotations.filter(({ label }) => !isBackground(label)),
  );
  const { dataRate, lengths } = await measure(sample, options);
  const windowSeconds = given.windowSeconds ?? pickWindow(lengths, annotated);
  const topRate = Math.min(given.sampleRate ?? dataRate, dataRate);
  if (given.band && given.band[1] > topRate / 2) {
    throw new RangeError(
      `band reaches ${given.band[1]} Hz, but audio at ${topRate} Hz ends at ${topRate / 2}; lower it.`,
    );
  }

  const boxes = bandOfBoxes(annotated);
  const whole: Band = [topRate / 400, PASSBAND * topRate];
  const drawn =
    boxes && boxes[0] < whole[1] / 1.5 ? ([boxes[0], Math.min(boxes[1], whole[1])] as const) : undefined;
  const survey = { labels, ...design(topRate, windowSeconds, given.band ?? drawn ?? whole, SURVEY_BINS) };
  const examples = await readExamples(sample, survey, { ...options, onWarning() {}, onRecording() {} });
  const heard = bandOfEvents(examples, labels, survey.mel);
  const [low, high] = drawn ?? heard ?? whole;
  const band = given.band ?? [Math.floor(low), Math.floor(Math.min(high, whole[1]))];
  const sampleRate =
    given.sampleRate ?? USUAL_RATES.find((rate) => rate < dataRate && PASSBAND * rate >= band[1]) ?? dataRate;

  const means = examples.map(
    ({ spectrogram: { data } }) => data.reduce((sum, value) => sum + value, 0) / data.length,
  );
  const level = quantile(means, 0.6);
  const equalize = given.equalize ?? heard !== undefined;
  // Bands closer than a short window can resolve would only cost time.
  const bins = Math.min(Math.max(8 * Math.round(((band[1] - band[0]) * windowSeconds) / 120), 32), 64);
  const { mel, windowFrames } = design(sampleRate, windowSeconds, band, bins);
  // Digital silence would otherwise dwarf every real difference. An equalised model needs room for quieter sites.
  const floor = Math.max(Math.exp(level - (equalize ? 80 : 50) * NATS_PER_DB), mel.floor);
  return { labels, mel: { ...mel, floor }, windowFrames, equalize, level };
}
