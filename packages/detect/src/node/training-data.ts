import { readFile, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { listAudioFiles, openAudio } from "@melisma/audio/node";
import {
  type Annotation,
  type AnnotationOptions,
  NotAnnotationsError,
  parseAnnotations,
  parseClipLabels,
} from "@melisma/data";
import { isBackground } from "../labels.ts";
import type { LabelledRecording } from "../train/examples.ts";
import { fold, RecordingIndex, stemOf } from "./recording-index.ts";

export interface TrainingDataOptions extends Pick<AnnotationOptions, "labelColumn" | "encoding"> {
  /** For annotations that have no label. Default `event`. */
  readonly defaultLabel?: string;
  /** The labels of a model to go on from. Labels that differ from these only in case take their spelling. */
  readonly knownLabels?: readonly string[];
  readonly onWarning?: (message: string) => void;
}

const TABLE_EXTENSIONS = [".txt", ".csv", ".tsv"];
const MAX_TABLE_BYTES = 256 * 2 ** 20;

/** The DATA path that a recording came from, and the subfolder of that in which it lies. */
interface Place {
  readonly collection: string;
  readonly folder?: string;
}

/** What a table says of one recording. */
interface Entry {
  label?: string;
  annotations?: Annotation[];
}

/** The rows of a table by the recording's name in it; under undefined if it names none. */
async function readTable(
  table: string,
  isNamed: boolean,
  options: TrainingDataOptions,
): Promise<Map<string | undefined, Entry>> {
  if ((await stat(table)).size > MAX_TABLE_BYTES)
    throw new Error(`${table} is larger than 256 MB; divide it.`);
  const bytes = await readFile(table);
  if (!isNamed && bytes.toString("latin1", 0, 64).startsWith("file,start,end,label,score\n")) {
    throw new NotAnnotationsError(`${table} holds a detector's own results; to train on them, name it.`);
  }
  const settings = { name: table, labelColumn: options.labelColumn, encoding: options.encoding };
  const entries = new Map<string | undefined, Entry>();
  try {
    const { annotations, warnings } = parseAnnotations(bytes, settings);
    for (const warning of warnings) options.onWarning?.(warning);
    if (annotations.length === 0) entries.set(undefined, { annotations: [] });
    for (const annotation of annotations) {
      entries.get(annotation.file)?.annotations?.push(annotation) ??
        entries.set(annotation.file, { annotations: [annotation] });
    }
  } catch (error) {
    const list = error instanceof NotAnnotationsError ? parseClipLabels(bytes, settings) : undefined;
    if (!list) throw error;
    for (const warning of list.warnings) options.onWarning?.(warning);
    for (const { file, label } of list.clips) entries.set(file, { label });
  }
  return entries;
}

async function listData(paths: readonly string[]) {
  const audio = new Map<string, Place>();
  const tables = new Map<string, { isNamed: boolean }>();
  const add = (path: string, collection: string, folder?: string) =>
    audio.set(resolve(path), { collection, folder });
  for (const path of paths) {
    const status = await stat(path).catch(() => undefined);
    if (!status) throw new Error(`${path} does not exist; check the path.`);
    if (status.isDirectory()) {
      const files = await listAudioFiles(path);
      for (const file of files)
        add(join(path, file), path, file.includes("/") ? file.split("/")[0] : undefined);
      for (const file of await listAudioFiles(path, { extensions: TABLE_EXTENSIONS })) {
        if (!tables.has(resolve(path, file))) tables.set(resolve(path, file), { isNamed: false });
      }
    } else if (/\.(txt|csv|tsv|xlsx?)$/i.test(path)) tables.set(resolve(path), { isNamed: true });
    else add(path, dirname(path));
  }
  // A table on its own means the recordings around it.
  const isImplied = audio.size === 0;
  for (const folder of isImplied ? new Set([...tables.keys()].map(dirname)) : []) {
    for (const file of await listAudioFiles(folder, { onError() {} })) add(join(folder, file), folder);
  }
  return { audio, tables, isImplied };
}

/**
 * The label that a recording has from its folder: a subfolder of DATA, or DATA itself as in `clips/*`. Where tables
 * or subfolders give the labels, a folder's name counts only if it is one of those, and not a site or a date.
 */
function labelsByPlace(
  paths: readonly string[],
  audio: ReadonlyMap<string, Place>,
  entries: ReadonlyMap<string, Entry>,
  knownLabels: readonly string[],
): (path: string) => string | undefined {
  const places = [...audio.values()];
  const described = new Set([...entries.keys()].map((path) => audio.get(path)?.collection));
  const tabled = [...entries.values()].flatMap(
    ({ label, annotations = [] }) => label ?? annotations.map((each) => each.label),
  );
  const subfolders = places.flatMap(({ collection, folder }) =>
    folder && !described.has(collection) ? [folder] : [],
  );
  const labels = new Set([...knownLabels, ...tabled, ...subfolders].map(fold));
  const areLabelFolders = paths.length > 1 && entries.size === 0 && subfolders.length === 0;
  const tabledFolders = new Set([...entries.keys()].map(dirname));
  return (path) => {
    const { collection, folder = basename(resolve(collection)) } = audio.get(path) as Place;
    const isLabel = areLabelFolders || isBackground(folder) || labels.has(fold(folder));
    return isLabel && !tabledFolders.has(dirname(path)) ? folder : undefined;
  };
}

const some = (items: readonly string[]) => `${items.slice(0, 3).join(", ")}${items.length > 3 ? ", …" : ""}`;

/**
 * Finds what to train on in folders, recordings and tables. A recording takes its labels from a Raven, Audacity or
 * CSV table that names it or is named after it; otherwise from the subfolder it is in.
 */
export async function findTrainingData(
  paths: readonly string[],
  options: TrainingDataOptions = {},
): Promise<LabelledRecording[]> {
  const { defaultLabel = "event", knownLabels = [], onWarning } = options;
  const { audio, tables, isImplied } = await listData(paths);
  if (audio.size === 0)
    throw new Error(`There are no recordings in ${paths.join(", ")}; give a folder that has some.`);
  const index = new RecordingIndex(audio.keys());
  const entries = new Map<string, Entry>();

  for (const [table, { isNamed }] of tables) {
    const owner = index.ownerOf(table);
    let rows: Map<string | undefined, Entry>;
    try {
      rows = await readTable(table, isNamed, options);
    } catch (error) {
      // Field notes and licences lie beside recordings too.
      const isOtherText =
        error instanceof NotAnnotationsError ||
        (!owner && /\.txt$/i.test(table) && !/selections/i.test(table));
      if (isNamed || !isOtherText) throw error;
      if (owner || !/\.txt$/i.test(table)) onWarning?.(`${(error as Error).message} It is left out.`);
      continue;
    }
    const missing: string[] = [];
    for (const [named, { label, annotations }] of rows) {
      const alone = audio.size === 1 && (isNamed || annotations?.length) ? [...audio.keys()][0] : undefined;
      const path = named === undefined ? (owner ?? alone) : index.find(named, table);
      if (path === undefined) {
        if (named !== undefined || annotations?.length) missing.push(named ?? `${stemOf(basename(table))}.*`);
        continue;
      }
      const entry = entries.get(path) ?? {};
      entries.set(
        path,
        annotations
          ? { annotations: [...(entry.annotations ?? []), ...annotations] }
          : { ...entry, label: label || entry.label },
      );
    }
    if (missing.length > 0)
      onWarning?.(
        `${table} is about recordings that were not found (${some(missing)}); give their folder too.`,
      );
  }

  const spellings = new Map(knownLabels.map((label) => [fold(label), label]));
  const spelt = (label: string) => {
    if (!spellings.has(fold(label))) spellings.set(fold(label), label.normalize("NFC"));
    return spellings.get(fold(label)) as string;
  };
  const placeLabel = labelsByPlace(paths, audio, entries, knownLabels);
  const unlabelled: string[] = [];
  const recordings: LabelledRecording[] = [];
  for (const [name, { collection }] of audio) {
    const entry = entries.get(name);
    const label = entry ? entry.label : placeLabel(name);
    const annotations = entry?.annotations?.map((each) => ({
      ...each,
      label: spelt(each.label || defaultLabel),
    }));
    const source = { name, collection, audio: () => openAudio(name, { onWarning }) };
    if (annotations) recordings.push({ ...source, annotations });
    else if (label) recordings.push({ ...source, label: spelt(label.trim()) });
    else if (!entry && !isImplied) unlabelled.push(basename(name));
  }
  if (recordings.length === 0) {
    const remedy =
      entries.size > 0
        ? "every label in the table is empty; fill them in, or put the labels.csv that the review page saved in its place"
        : "put clips in one folder for each label, or Raven, Audacity or CSV annotations beside the recordings";
    throw new Error(`Nothing in ${paths.join(", ")} has a label: ${remedy}.`);
  }
  if (unlabelled.length > 0)
    onWarning?.(
      `Left out for want of a label or annotations: ${some(unlabelled)} (${unlabelled.length} in all).`,
    );
  return recordings;
}
