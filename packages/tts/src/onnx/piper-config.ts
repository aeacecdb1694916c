import { OnnxError, type OnnxFile } from "@melisma/onnx";
import type { Speaker } from "../acoustic/acoustic-model.ts";
import { decodeText } from "../text/decode.ts";

/** What is used of a voice's `.onnx.json`. */
export interface PiperConfig {
  readonly sampleRate: number;
  /** As eSpeak names it, such as "en-us" or "de". */
  readonly language: string;
  readonly phonemeType: string;
  readonly noiseScale: number;
  readonly lengthScale: number;
  readonly durationNoise: number;
  readonly ids: ReadonlyMap<string, readonly number[]>;
  readonly substitutions: ReadonlyMap<string, readonly string[]>;
  /** Runs of phonemes that the voice reads as one symbol, longest first. */
  readonly clusters: readonly (readonly string[])[];
  /** The default first. `sid` is its number in the graph. */
  readonly speakers: readonly (Speaker & { readonly sid: number })[];
}

export const PAD = "_";
export const START = "^";
export const END = "$";
const MAX_SPEAKERS = 100_000;

type Json = Readonly<Record<string, unknown>>;

const fields = (value: unknown): Json => (typeof value === "object" && value !== null ? (value as Json) : {});
const isId = (value: unknown): value is number => Number.isInteger(value) && (value as number) >= 0;
const isText = (value: unknown): value is string => typeof value === "string";

function numberIn(name: string, value: unknown, low: number, high: number): number {
  if (typeof value === "number" && value >= low && value <= high) return value;
  throw new RangeError(
    `${name} must be a number from ${low} to ${high}, but is ${JSON.stringify(value) ?? "missing"}`,
  );
}

function listsOf<Item>(
  name: string,
  table: unknown,
  isItem: (item: unknown) => item is Item,
): Map<string, Item[]> {
  return new Map(
    Object.entries(fields(table)).map(([key, value]) => {
      const items: unknown[] = [value].flat();
      if (items.every(isItem)) return [key, items];
      throw new RangeError(`${name} has ${JSON.stringify(value).slice(0, 40)} for ${JSON.stringify(key)}`);
    }),
  );
}

function speakersOf(json: Json): PiperConfig["speakers"] {
  const length = Math.max(1, numberIn("num_speakers", json.num_speakers ?? 1, 0, MAX_SPEAKERS));
  const names = new Map(
    [...listsOf("speaker_id_map", json.speaker_id_map, isId)].map(([name, [sid]]) => [sid, name]),
  );
  const only = isText(json.dataset) && json.dataset ? json.dataset : "default";
  const speakers = Array.from({ length }, (_, sid) => ({
    id: names.get(sid) ?? (length > 1 ? String(sid) : only),
    sid,
  }));
  return speakers.sort(
    (a, b) => Number(b.sid === json.default_speaker_id) - Number(a.sid === json.default_speaker_id),
  );
}

function parsed(json: Json): PiperConfig {
  const inference = fields(json.inference);
  const ids = listsOf("phoneme_id_map", json.phoneme_id_map, isId);
  const absent = [PAD, START, END].find((symbol) => !ids.has(symbol));
  if (absent) throw new RangeError(`phoneme_id_map has no "${absent}"`);
  const clusters = [...listsOf("vowel_clusters", json.vowel_clusters, isText).values()];
  return {
    sampleRate: Math.round(numberIn("audio.sample_rate", fields(json.audio).sample_rate, 4000, 192_000)),
    language: [fields(json.espeak).voice, fields(json.language).code].find(isText) ?? "",
    phonemeType: String(json.phoneme_type ?? "espeak")
      .replace("PhonemeType.", "")
      .toLowerCase(),
    noiseScale: numberIn("inference.noise_scale", inference.noise_scale ?? 0.667, 0, 10),
    lengthScale: numberIn("inference.length_scale", inference.length_scale ?? 1, 0.1, 10),
    durationNoise: numberIn("inference.noise_w", inference.noise_w ?? 0.8, 0, 10),
    ids,
    substitutions: listsOf("phoneme_map", json.phoneme_map, isText),
    clusters: clusters.filter((cluster) => cluster.length > 1).sort((a, b) => b.length - a.length),
    speakers: speakersOf(json),
  };
}

async function textBeside(file: OnnxFile, signal: AbortSignal | undefined): Promise<string> {
  const name = file.fileName ?? "voice.onnx";
  const bytes =
    (await file.readBeside(`${name}.json`, signal)) ??
    (await file.readBeside(name.replace(/(\.onnx)?$/i, ".json"), signal));
  if (bytes) return decodeText(bytes, `${name}.json`);
  throw new OnnxError(
    file.name,
    `a Piper voice needs its settings; put ${name}.json beside it, or pass that as the config option.`,
  );
}

export async function readPiperConfig(
  file: OnnxFile,
  given: object | string | undefined,
  signal?: AbortSignal,
): Promise<PiperConfig> {
  const source = given ?? (await textBeside(file, signal));
  try {
    return parsed(fields(isText(source) ? JSON.parse(source.trim()) : source));
  } catch (cause) {
    throw new OnnxError(
      file.name,
      `its .onnx.json is not valid: ${(cause as Error).message}; copy that file again.`,
      { cause },
    );
  }
}
