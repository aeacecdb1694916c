import { type Audio, frameCount } from "@melisma/audio";
import {
  type EventFormat,
  findEvents,
  formatEvents,
  isBackground,
  SoundDetector,
  type SoundEvent,
  type WindowScores,
} from "@melisma/detect";
import { soundClassifier } from "@melisma/model-sound-classifier";
import { type BackendName, type JobContext, LIMITS, type Picture } from "../protocol.ts";
import { openBackend } from "./backends.ts";
import { pictureOf } from "./picture.ts";
import { playable, readRecording } from "./recording.ts";
import { bundledModel } from "./weights.ts";

export interface ScanRequest {
  readonly backend: BackendName;
  readonly file: File;
  /** The user's own detector, in place of the bundled one. */
  readonly model: File | undefined;
}

/** All that is needed to find the events at any threshold. */
export interface Scores {
  readonly file: string;
  readonly durationSeconds: number;
  readonly labels: readonly string[];
  readonly band: readonly [number, number];
  readonly blocks: readonly WindowScores[];
}

export interface Scanned {
  readonly audio: Audio;
  readonly picture: Picture;
  readonly scores: Scores;
  readonly eventLabels: readonly string[];
  readonly suggestedThreshold: number;
  readonly computeSeconds: number;
}

export interface Tabulated {
  readonly events: readonly SoundEvent[];
  readonly tables: Readonly<Record<EventFormat, Blob>>;
}

export const loadClassifier = bundledModel("the sound classifier", soundClassifier, (weights, options) =>
  SoundDetector.load(weights, options),
);

export async function scan(
  { backend: name, file, model }: ScanRequest,
  context: JobContext,
): Promise<Scanned> {
  const backend = await openBackend(name);
  using own = model && (await SoundDetector.load(model, { backend }));
  const detector = own ?? (await loadClassifier(backend, context));
  const { labels, band, config } = detector;
  const monoAtMostHz = Math.max(config.mel.sampleRate, 16_000);
  const audio = await readRecording(file, { minutes: LIMITS.detectMinutes, monoAtMostHz }, context);
  const durationSeconds = frameCount(audio) / audio.sampleRate;
  const onWarning = (message: string) => context.warn(`${file.name}: ${message}`);
  const blocks: WindowScores[] = [];
  const started = performance.now();
  context.progress("Listening", 0);
  for await (const block of detector.scan(audio, { signal: context.signal, onWarning })) {
    blocks.push(block);
    context.progress("Listening", (block.startSeconds + block.count * block.hopSeconds) / durationSeconds);
  }
  return {
    computeSeconds: (performance.now() - started) / 1000,
    picture: await pictureOf(audio, context, { highestHz: config.mel.sampleRate / 2 }),
    audio: await playable(audio, context),
    scores: { file: file.name, durationSeconds, labels, band, blocks },
    eventLabels: labels.filter((label) => !isBackground(label)),
    suggestedThreshold: config.threshold,
  };
}

export async function tabulate({
  scores,
  threshold,
}: {
  scores: Scores;
  threshold: number;
}): Promise<Tabulated> {
  const { file, durationSeconds, labels, band, blocks } = scores;
  const events = findEvents(blocks, { labels, threshold, durationSeconds });
  const table = (format: EventFormat) =>
    new Blob([formatEvents([{ file, durationSeconds, events }], { format, band })], {
      type: format === "csv" ? "text/csv" : "text/plain",
    });
  return { events, tables: { csv: table("csv"), raven: table("raven"), audacity: table("audacity") } };
}
