import { formatCsvRow, formatTabRow } from "@melisma/data";
import type { SoundEvent } from "./events.ts";

export type EventFormat = "csv" | "raven" | "audacity";

/** What was found in one recording. */
export interface RecordingEvents {
  /** The path to show. Raven finds the recording by it. */
  readonly file: string;
  readonly durationSeconds: number;
  readonly events: readonly SoundEvent[];
}

export interface EventTableOptions {
  /** Default `csv`. */
  readonly format?: EventFormat;
  /** The height of Raven's boxes, as [low, high] in Hz: the detector's `band`. Needed for `raven`. */
  readonly band?: readonly [number, number];
}

const RAVEN_COLUMNS = [
  ...["Selection", "View", "Channel", "Begin Time (s)", "End Time (s)", "Low Freq (Hz)", "High Freq (Hz)"],
  ...["Begin Path", "File Offset (s)", "Annotation", "Score"],
];

export const rounded = (value: number): number => Number(value.toFixed(4));

function* ravenTable(recordings: Iterable<RecordingEvents>, band: readonly [number, number]) {
  yield formatTabRow(RAVEN_COLUMNS);
  // Raven lays a sequence of files end to end, and its times run on through them.
  let elapsed = 0;
  let selection = 0;
  for (const { file, durationSeconds, events } of recordings) {
    for (const { start, end, label, score } of events) {
      const box = [elapsed + start, elapsed + end, ...band].map(rounded);
      yield formatTabRow([
        ++selection,
        "Spectrogram 1",
        1,
        ...box,
        file,
        rounded(start),
        label,
        rounded(score),
      ]);
    }
    elapsed += durationSeconds;
  }
}

/** The lines of {@link formatEvents}, one at a time, for a table that need not fit in memory. */
export function* formatEventLines(
  recordings: Iterable<RecordingEvents>,
  options: EventTableOptions = {},
): Generator<string> {
  const { format = "csv", band } = options;
  if (format === "csv") {
    yield formatCsvRow(["file", "start", "end", "label", "score"]);
    for (const { file, events } of recordings)
      for (const { start, end, label, score } of events)
        yield formatCsvRow([file, rounded(start), rounded(end), label, rounded(score)]);
  } else if (format === "raven") {
    if (!band) throw new RangeError("A Raven table needs a band: pass the detector's.");
    yield* ravenTable(recordings, band);
  } else if (format === "audacity") {
    const [recording, second] = recordings;
    if (second) throw new RangeError("Audacity labels hold one recording: write a file for each.");
    for (const { start, end, label } of recording?.events ?? [])
      yield formatTabRow([rounded(start), rounded(end), label]);
  } else throw new RangeError(`format must be csv, raven or audacity, not "${format}".`);
}

/** Events as a CSV table, a Raven selection table or Audacity labels. File names and labels stay text in a spreadsheet. */
export function formatEvents(
  recordings: readonly RecordingEvents[],
  options: EventTableOptions = {},
): string {
  return [...formatEventLines(recordings, options)].join("");
}
