// One speaker in LJSpeech's layout: metadata.csv, with lines of `id|text`, and the audio in wavs/.
import { createHash } from "node:crypto";
import { readFile, stat } from "node:fs/promises";
import { basename, extname, join, resolve } from "node:path";
import { listAudioFiles, readAudio } from "@melisma/audio/node";
import { decodeText } from "../text/decode.ts";
import type { Recording } from "./corpus.ts";

export interface SpeakerFolder {
  /** The folder's name. */
  readonly id: string;
  readonly recordings: readonly Recording[];
  /** Lines that name no audio file, each as a sentence. */
  readonly skipped: readonly string[];
  /** Changes when a text or a recording does. */
  readonly fingerprint: string;
}

/** As a spreadsheet quotes a cell. LJSpeech's own quotation marks are left alone unless they enclose it all. */
const unquoted = (cell: string): string =>
  /^"([^"]|"")*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell;

function splitLine(line: string): string[] {
  const whole = unquoted(line);
  const separator = whole.includes("|") ? "|" : whole.includes("\t") ? "\t" : undefined;
  // A comma or semicolon separates only once, as the text has its own.
  const cells = separator ? whole.split(separator) : (/^([^,;]*)[,;](.*)$/.exec(line)?.slice(1) ?? [line]);
  return cells.map((cell) => unquoted(cell.trim()).trim());
}

/** The text is the longest cell: in LJSpeech the one with numbers spelled out, elsewhere not the speaker's name. */
export function parseMetadata(text: string): { line: number; id: string; text: string }[] {
  return text.split(/\r\n|\r|\n/).flatMap((line, index) => {
    const [id, ...texts] = splitLine(line.trim());
    const longest = texts.reduce((best, cell) => (cell.length >= best.length ? cell : best), "");
    return id ? [{ line: index + 1, id, text: longest }] : [];
  });
}

export async function readSpeakerFolder(folder: string): Promise<SpeakerFolder> {
  const table = join(folder, "metadata.csv");
  const bytes = await readFile(table).catch((cause) => {
    if (!["ENOENT", "ENOTDIR"].includes(cause.code)) throw cause;
    const remedy = "give one folder for each speaker, holding metadata.csv (lines of id|text) and wavs/";
    throw new Error(`Cannot read ${table}: there is no such file; ${remedy}.`, { cause });
  });
  // An id may come with its extension, or its folder.
  const paths = new Map<string, string>();
  for (const path of await listAudioFiles(folder)) {
    for (const name of [path.replaceAll("\\", "/"), basename(path)]) {
      for (const key of [name, name.slice(0, -extname(name).length)])
        paths.set(key.normalize(), join(folder, path));
    }
  }

  const recordings: Recording[] = [];
  const skipped: string[] = [];
  const hash = createHash("sha256");
  for (const { line, id, text } of parseMetadata(decodeText(bytes, table))) {
    const path = paths.get(id.replaceAll("\\", "/").normalize());
    if (path === undefined) {
      skipped.push(`Skipped line ${line} of ${table}: no audio file is named "${id.slice(0, 60)}".`);
      continue;
    }
    const { size, mtimeMs } = await stat(path);
    hash.update(JSON.stringify([id, text, size, mtimeMs]));
    recordings.push({ name: path, text, read: () => readAudio(path) });
  }
  if (recordings.length === 0) {
    throw new Error(
      `${table} names no audio file in ${folder}; each line should be id|text, for wavs/id.wav.`,
    );
  }
  return { id: basename(resolve(folder)), recordings, skipped, fingerprint: hash.digest("hex") };
}
