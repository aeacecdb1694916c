import { findColumn, foldName, type TableOptions } from "./dialect.ts";
import { NumberReader } from "./numbers.ts";
import { parseTable, type Table, type TableRow, unguardFormula } from "./table.ts";

/** A labelled stretch of a recording. A point in time has `end` equal to `start`. */
export interface Annotation {
  /** The recording, as the table names it. Absent where the table belongs to one recording. */
  readonly file?: string;
  /** Seconds from the start of the recording. */
  readonly start: number;
  readonly end: number;
  /** Empty where the table gives none. */
  readonly label: string;
  readonly lowHz?: number;
  readonly highHz?: number;
}

export interface AnnotationOptions extends Omit<TableOptions, "header"> {
  /** By name, or by number from 1. Default: the first with a name such as Annotation, Label, Species or Class. */
  readonly labelColumn?: string | number;
}

export interface AnnotationFile {
  readonly format: "raven" | "audacity" | "csv";
  readonly annotations: readonly Annotation[];
  /** What had to be assumed, for showing to the user. */
  readonly warnings: readonly string[];
}

/** Column names after {@link foldName} and without a unit, best first. */
const NAMES = {
  start: "begintime start starttime begin onset from tstart tmin",
  end: "endtime end stop stoptime offset to tend tmax",
  duration: "duration deltatime length",
  point: "calltime time midpoint centertime centretime center centre",
  fileOffset: "fileoffset",
  file: "beginpath beginfile file filename path filepath recording audiofile soundfile soundfiles audio clip notatedpath",
  low: "lowfreq lowfrequency low minfreq freqmin frequencymin fmin",
  high: "highfreq highfrequency high maxfreq freqmax frequencymax fmax",
  label:
    "annotation label species commonname speciescode class soundtype calltype category tag tags type call sound",
  selection: "selection",
};
type Role = keyof typeof NAMES;
const TIME_UNITS = { "": 1, s: 1, sec: 1, secs: 1, seconds: 1, ms: 0.001, msec: 0.001, min: 60 };
const FREQUENCY_UNITS = { "": 1, hz: 1, khz: 1000 };

interface Column {
  readonly index: number;
  /** To seconds or hertz. */
  readonly scale: number;
}
type Layout = Partial<Record<Role, Column>>;

function layoutOf(columns: readonly string[]): Layout {
  const folded = columns.map(foldName);
  const layout: Layout = {};
  for (const role of Object.keys(NAMES) as Role[]) {
    const isText = role === "file" || role === "label" || role === "selection";
    const units = isText ? { "": 1 } : role === "low" || role === "high" ? FREQUENCY_UNITS : TIME_UNITS;
    layout[role] = NAMES[role]
      .split(" ")
      .flatMap((name) =>
        Object.entries(units).map(([unit, scale]) => ({ index: folded.indexOf(name + unit), scale })),
      )
      .find(({ index }) => index >= 0);
  }
  return layout;
}

function hasTimes(layout: Layout): boolean {
  return layout.start !== undefined || layout.point !== undefined;
}

const looksNumeric = (cell: string | undefined) => /^[+-]?[\d.,:]+(e[+-]?\d+)?$/i.test(cell ?? "");

/** Reads cells as numbers, and names the line and column of one that is not. */
function numbersOf(table: Table, name: string, indices: readonly number[]) {
  const cells = table.rows.flatMap((row) => indices.map((index) => row.cells[index] ?? ""));
  const reader = new NumberReader(cells.filter(looksNumeric), table.delimiter);
  return (row: TableRow, { index, scale }: Column): number => {
    const cell = row.cells[index] ?? "";
    try {
      return reader.read(cell) * scale;
    } catch (error) {
      const column = table.columns[index] || `column ${index + 1}`;
      throw new Error(
        `${name}, line ${row.line}: ${column} "${cell.slice(0, 40)}" ${(error as Error).message}.`,
      );
    }
  };
}

function checked(annotation: Annotation, name: string, row: TableRow): Annotation {
  const { start, end } = annotation;
  if (start >= 0 && end >= start) return annotation;
  throw new Error(
    `${name}, line ${row.line}: ${start} to ${end} s is not a stretch of a recording; correct the times.`,
  );
}

const cleanLabel = (cell: string | undefined) => unguardFormula(cell ?? "").normalize("NFC");

/** Start, end and label, with no header. A line that starts with a backslash holds the frequencies of the one before. */
function readAudacity(table: Table, name: string): Annotation[] {
  const read = numbersOf(table, name, [0, 1]);
  const [first, second, third] = [0, 1, 2].map((index) => ({ index, scale: 1 }));
  const annotations: Annotation[] = [];
  for (const row of table.rows) {
    if (row.cells[0] === "\\" && annotations.length > 0) {
      const [lowHz, highHz] = [read(row, second), read(row, third)];
      // Audacity writes -1 for an edge that was not drawn.
      const band = { ...(lowHz >= 0 && { lowHz }), ...(highHz >= 0 && { highHz }) };
      annotations[annotations.length - 1] = { ...annotations[annotations.length - 1], ...band };
    } else if (!row.cells[0].startsWith("#")) {
      const label = cleanLabel(row.cells.slice(2).join(" ").trim());
      annotations.push(checked({ start: read(row, first), end: read(row, second), label }, name, row));
    }
  }
  return annotations;
}

function labelIndex(table: Table, layout: Layout, options: AnnotationOptions, name: string): number {
  if (options.labelColumn !== undefined) return findColumn(table.columns, options.labelColumn, name);
  const isFilled = (index: number) => table.rows.some((row) => row.cells[index] !== "");
  // Raven adds an Annotation column that often stays empty beside the one that was used.
  const filled = layoutOf(table.columns.map((column, index) => (isFilled(index) ? column : "")));
  if (filled.label) return filled.label.index;
  if (layout.label) return layout.label.index;
  const isOwnText = (index: number) =>
    !/view|file|path|date|time|note|comment/i.test(table.columns[index]) &&
    index !== layout.file?.index &&
    table.rows.some(({ cells }) => cells[index] !== "" && !looksNumeric(cells[index]));
  const candidates = [...table.columns.keys()].filter(isOwnText);
  if (candidates.length <= 1) return candidates[0] ?? -1;
  const listed = candidates.map((index) => `"${table.columns[index]}"`).join(" or ");
  throw new Error(`${name} could have its labels in ${listed}; name the label column.`);
}

function readColumns(table: Table, layout: Layout, options: AnnotationOptions, name: string): Annotation[] {
  const { end, duration, fileOffset, file, low, high, selection } = layout;
  const start = (layout.start ?? layout.point) as Column;
  const label = labelIndex(table, layout, options, name);
  const numeric = [start, end, duration, fileOffset, low, high].flatMap((column) => column?.index ?? []);
  const read = numbersOf(table, name, numeric);
  const isGiven = (row: TableRow, column?: Column): column is Column =>
    column !== undefined && !/^(|-|n\/?a|nan|null|none|#n\/a)$/i.test(row.cells[column.index]);

  const annotations = new Map<string, Annotation>();
  const header = table.columns.join();
  for (const row of table.rows) {
    // Tables that were joined end to end repeat their header.
    if (row.cells.join() === header || (row.cells[0].startsWith("#") && !isGiven(row, start))) continue;
    if (row.cells.slice(table.columns.length).some((cell) => cell !== "") && table.delimiter === ",") {
      throw new Error(
        `${name}, line ${row.line}: the row has more cells than the header; quote cells that hold commas.`,
      );
    }
    const begins = read(row, start);
    let ends = begins;
    if (isGiven(row, end)) ends = read(row, end);
    else if (isGiven(row, duration)) ends += read(row, duration);
    // Over several files, Raven's times run on from one file into the next.
    const inFile = file && isGiven(row, fileOffset) ? read(row, fileOffset) : begins;
    const annotation: Annotation = {
      ...(file && row.cells[file.index] !== "" && { file: unguardFormula(row.cells[file.index]) }),
      start: inFile,
      end: inFile === begins ? ends : inFile + (ends - begins),
      label: cleanLabel(row.cells[label]),
      ...(isGiven(row, low) && { lowHz: read(row, low) }),
      ...(isGiven(row, high) && { highHz: read(row, high) }),
    };
    // Raven repeats a selection for each view and channel.
    const key = selection ? `${row.cells[selection.index]} ${begins} ${annotation.file}` : String(row.line);
    if (!annotations.get(key)?.label) annotations.set(key, checked(annotation, name, row));
  }
  const found = [...annotations.values()];
  const isRaven = selection !== undefined && /^begin/i.test(table.columns[file?.index ?? -1] ?? "");
  if (isRaven && !fileOffset && new Set(found.map((annotation) => annotation.file)).size > 1) {
    throw new Error(
      `${name} spans several recordings but has no "File Offset (s)"; add that measurement in Raven.`,
    );
  }
  return found;
}

/** The file is readable text, but holds something other than annotations. */
export class NotAnnotationsError extends Error {}

/**
 * Reads a Raven selection table, Audacity labels, or a table with columns for times (start and end, start and
 * duration, or one point) and perhaps for the recording and the label.
 */
export function parseAnnotations(
  content: Uint8Array | string,
  options: AnnotationOptions = {},
): AnnotationFile {
  const name = options.name ?? "The annotation file";
  const table = parseTable(content, { ...options, name, isHeader: (cells) => hasTimes(layoutOf(cells)) });
  const layout = layoutOf(table.columns);
  if (hasTimes(layout)) {
    const format = layout.selection && layout.start ? "raven" : "csv";
    return { format, annotations: readColumns(table, layout, options, name), warnings: table.warnings };
  }
  if (
    table.columns.length > 0 &&
    !(
      looksNumeric(table.columns[0]) &&
      table.columns.length > 1 &&
      (table.delimiter === "\t" || looksNumeric(table.columns[1]))
    )
  ) {
    const listed = table.columns.slice(0, 10).map((column) => JSON.stringify(column.slice(0, 30)));
    throw new NotAnnotationsError(
      `${name} has no column of times, only ${listed.join(", ")}; call them "start" and "end", or "time".`,
    );
  }
  const bare = parseTable(content, { ...options, name, header: false });
  return { format: "audacity", annotations: readAudacity(bare, name), warnings: bare.warnings };
}

export interface ClipLabels {
  /** A label is empty where the table gives none. */
  readonly clips: readonly { readonly file: string; readonly label: string }[];
  readonly warnings: readonly string[];
}

/** Reads a table with a row for each clip: its file and its label. Undefined if it lacks either column. */
export function parseClipLabels(
  content: Uint8Array | string,
  options: AnnotationOptions = {},
): ClipLabels | undefined {
  const name = options.name ?? "The table";
  const table = parseTable(content, {
    ...options,
    name,
    isHeader: (cells) => layoutOf(cells).file !== undefined,
  });
  const { file, label } = layoutOf(table.columns);
  if (!file) return undefined;
  const index =
    options.labelColumn === undefined ? label?.index : findColumn(table.columns, options.labelColumn, name);
  if (index === undefined) return undefined;
  const clips = table.rows.map(({ cells }) => ({
    file: unguardFormula(cells[file.index]),
    label: cleanLabel(cells[index]),
  }));
  return { clips, warnings: table.warnings };
}
