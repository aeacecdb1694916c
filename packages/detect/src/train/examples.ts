import type { Annotation } from "@melisma/data";
import type { Spectrogram } from "@melisma/dsp";
import type { Random } from "@melisma/tensor";
import { type DetectorConfig, frameSeconds, STEP_FRAMES } from "../config.ts";
import { backgroundOf } from "../features.ts";
import { type AudioInput, FrameReader, type RunOptions } from "../frames.ts";
import { isBackground } from "../labels.ts";

/** A clip with one `label`, or a longer recording with `annotations`. */
export interface LabelledRecording {
  /** For messages. */
  readonly name: string;
  /** The sound, or a function that opens it, which may be called more than once. */
  readonly audio: AudioInput | (() => AudioInput | Promise<AudioInput>);
  readonly label?: string;
  /** Every event in the recording: whatever they leave out is learnt as background. */
  readonly annotations?: readonly Pick<Annotation, "start" | "end" | "label" | "lowHz" | "highHz">[];
  /** Clips of one group, such as one deployment, are never divided between training and validation. */
  readonly group?: string;
  /** A small collection, such as a review, is drawn on more often than its size alone would have it. */
  readonly collection?: string;
}

/** About a window of log-mel frames. Any window inside a longer one has the label. */
export interface Example {
  readonly spectrogram: Spectrogram;
  readonly label: number;
  readonly group: string;
  readonly collection: string;
}

export interface ReadOptions extends RunOptions {
  readonly random: Random;
  /** Hears of a recording that cannot be read, and the others go on. */
  onError(recording: LabelledRecording, error: unknown): void;
  onWarning?(message: string): void;
  onRecording?(done: number): void;
}

type Shape = Pick<DetectorConfig, "labels" | "mel" | "windowFrames">;
/** Frames from `start`, and a label's index. */
type Cut = { readonly start: number; readonly frames: number; readonly label: number };

/** Beyond this, examples are sampled evenly from all that there are. */
const MEMORY_BYTES = 512 * 2 ** 20;
const MAX_WINDOWS_PER_SOUND = 16;
/** Annotated recordings are held out in stretches of this many windows, as neighbouring windows are too alike. */
const GROUP_WINDOWS = 15;

export function openRecording({ audio }: LabelledRecording): AudioInput | Promise<AudioInput> {
  return typeof audio === "function" ? audio() : audio;
}

/** The index of a label. `noise` and `background` stand for each other. */
export function labelIndex(labels: readonly string[], label: string): number {
  return isBackground(label) ? labels.findIndex(isBackground) : labels.indexOf(label);
}

export function labelsOf({ label, annotations = [] }: LabelledRecording): string[] {
  return label === undefined ? [...annotations.map((each) => each.label), "background"] : [label];
}

const copyOf = (spectrogram: Spectrogram): Spectrogram => ({
  ...spectrogram,
  data: spectrogram.data.slice(),
});

/** How much stands more than 9 dB above the background. */
function salience(spectrogram: Spectrogram): number {
  const { data, frames, bins } = spectrogram;
  const background = backgroundOf(spectrogram, frames + STEP_FRAMES);
  let excess = 0;
  for (let cell = 0; cell < data.length; cell++) {
    const above = data[cell] - background[cell % bins];
    if (above > 2) excess += above;
  }
  return excess;
}

/** A clip's label says that the sound is somewhere in it, so of a long one only the liveliest windows are kept. */
async function* clipWindows(
  reader: FrameReader,
  windowFrames: number,
  isEvent: boolean,
): AsyncGenerator<Spectrogram> {
  const length = Math.floor(1.25 * windowFrames);
  let best: { spectrogram: Spectrogram; salience: number }[] = [];
  for (let start = 0; ; start += isEvent ? windowFrames / 2 : windowFrames) {
    const spectrogram = await reader.read(start, length + 1);
    const isLast = spectrogram.frames <= length;
    if (start === 0 && spectrogram.frames === 0) throw new Error("it has no samples");
    if (start === 0 && isLast) return yield copyOf(spectrogram);
    if (isEvent) {
      best.push({ spectrogram: copyOf(spectrogram), salience: salience(spectrogram) });
      best = best.sort((a, b) => b.salience - a.salience).slice(0, MAX_WINDOWS_PER_SOUND);
    } else if (spectrogram.frames >= windowFrames) yield copyOf(spectrogram);
    if (isLast) break;
  }
  for (const window of best) if (window.salience >= 0.6 * best[0].salience) yield window.spectrogram;
}

/** Around each annotation, then background wherever there is none, in order and without end. */
function* annotationCuts(recording: LabelledRecording, shape: Shape): Generator<Cut> {
  const { labels, windowFrames } = shape;
  const cuts: Cut[] = [];
  const taken: [number, number][] = [];
  for (const annotation of recording.annotations ?? []) {
    const label = labelIndex(labels, annotation.label);
    const middle = (annotation.start + annotation.end) / 2 / frameSeconds(shape);
    // A point in time is taken for the middle of a sound of up to a window.
    const length = (annotation.end - annotation.start) / frameSeconds(shape);
    const reach = (length || windowFrames) / 2;
    if (!isBackground(annotation.label)) taken.push([middle - reach, middle + reach]);
    const slack = Math.max(windowFrames - (length || windowFrames / 2), windowFrames / 4);
    const frames = Math.round(windowFrames + Math.min(slack, windowFrames / 2));
    const count = Math.min(Math.max(Math.floor(length / windowFrames), 1), MAX_WINDOWS_PER_SOUND);
    for (let index = 0; index < count; index++) {
      const centre = middle + ((index + 0.5) / count - 0.5) * length;
      cuts.push({ start: Math.max(0, Math.round(centre - frames / 2)), frames, label });
    }
  }
  cuts.sort((a, b) => b.start - a.start);
  taken.sort((a, b) => b[0] - a[0]);

  const frames = Math.floor(1.25 * windowFrames);
  const label = labels.findIndex(isBackground);
  for (let start = 0, takenUntil = 0; ; start += windowFrames) {
    while (cuts.length > 0 && cuts[cuts.length - 1].start <= start) yield cuts.pop() as Cut;
    while (taken.length > 0 && taken[taken.length - 1][0] < start + frames) {
      takenUntil = Math.max(takenUntil, (taken.pop() as [number, number])[1]);
    }
    if (start >= takenUntil) yield { start, frames, label };
  }
}

async function* examplesOf(
  recording: LabelledRecording,
  shape: Shape,
  options: ReadOptions,
): AsyncGenerator<Example> {
  const { name, annotations = [], group = name, collection = "" } = recording;
  const { labels, windowFrames } = shape;
  const reader = new FrameReader(await openRecording(recording), shape.mel, options);
  try {
    if (recording.label !== undefined) {
      const label = labelIndex(labels, recording.label);
      for await (const spectrogram of clipWindows(reader, windowFrames, !isBackground(recording.label))) {
        yield { spectrogram, label, group, collection };
      }
      return;
    }
    for (const { start, frames, label } of annotationCuts(recording, shape)) {
      const spectrogram = await reader.read(start, frames);
      if (spectrogram.frames === 0) break;
      if (spectrogram.frames < (start === 0 ? 1 : frames / 2)) continue;
      const stretch = recording.group ?? `${name} ${Math.floor(start / (GROUP_WINDOWS * windowFrames))}`;
      yield { spectrogram: copyOf(spectrogram), label, group: stretch, collection };
    }
    const late = annotations.filter(({ start }) => start > reader.seconds).length;
    if (late > 0) {
      options.onWarning?.(
        `${name} ends at ${reader.seconds.toFixed(1)} s, before ${late} of its annotations; check that their times are seconds from its start.`,
      );
    }
  } finally {
    await reader.close();
  }
}

/** Cuts recordings into examples, streaming each once. */
export async function readExamples(
  recordings: readonly LabelledRecording[],
  shape: Shape,
  options: ReadOptions,
): Promise<Example[]> {
  const keyOf = (collection: string | undefined, label: number) => `${label} ${collection ?? ""}`;
  const pools = new Map<string, { kept: Example[]; seen: number }>();
  for (const recording of recordings) {
    for (const label of new Set(labelsOf(recording))) {
      pools.set(keyOf(recording.collection, labelIndex(shape.labels, label)), { kept: [], seen: 0 });
    }
  }
  const capacity = Math.ceil(MEMORY_BYTES / pools.size / (5 * shape.windowFrames * shape.mel.nMels));
  for (const [index, recording] of recordings.entries()) {
    try {
      for await (const example of examplesOf(recording, shape, options)) {
        const pool = pools.get(keyOf(example.collection, example.label)) as { kept: Example[]; seen: number };
        const place = ++pool.seen <= capacity ? pool.kept.length : options.random.integer(pool.seen);
        if (place < capacity) pool.kept[place] = example;
      }
    } catch (error) {
      options.signal?.throwIfAborted();
      options.onError(recording, error);
    }
    options.onRecording?.(index + 1);
  }
  return [...pools.values()].flatMap(({ kept }) => kept);
}
