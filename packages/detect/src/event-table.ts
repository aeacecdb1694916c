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

function ravenTable(recordings: readonly RecordingEvents[], band: readonly [number, number]): string {
  const lines = [formatTabRow(RAVEN_COLUMNS)];
  // Raven lays a sequence of files end to end, and its times run on through them.
  let elapsed = 0;
  for (const { file, durationSeconds, events } of recordings) {
    for (const { start, end, label, score } of events) {
      const box = [elapsed + start, elapsed + end, ...band].map(rounded);
      lines.push(
        formatTabRow([lines.length, "Spectrogram 1", 1, ...box, file, rounded(start), label, rounded(score)]),
      );
    }
    elapsed += durationSeconds;
  }
  return lines.join("");
}

/** Events as a CSV table, a Raven selection table or Audacity labels. File names and labels stay text in a spreadsheet. */
export function formatEvents(
  recordings: readonly RecordingEvents[],
  options: EventTableOptions = {},
): string {
  const { format = "csv", band } = options;
  if (format === "csv") {
    const rows = recordings.flatMap(({ file, events }) =>
      events.map(({ start, end, label, score }) => [
        file,
        rounded(start),
        rounded(end),
        label,
        rounded(score),
      ]),
    );
    return [["file", "start", "end", "label", "score"], ...rows].map(formatCsvRow).join("");
  }
  if (format === "raven") {
    if (!band) throw new RangeError("A Raven table needs a band: pass the detector's.");
    return ravenTable(recordings, band);
  }
  if (format !== "audacity") throw new RangeError(`format must be csv, raven or audacity, not "${format}".`);
  if (recordings.length > 1)
    throw new RangeError("Audacity labels hold one recording: write a file for each.");
  const events = recordings[0]?.events ?? [];
  return events.map(({ start, end, label }) => formatTabRow([rounded(start), rounded(end), label])).join("");
}
