// Optimum's merged decoder: one branch starts a window and attends to the text; the other adds a step to the cache.
import {
  OnnxError,
  type OnnxFile,
  type OnnxInput,
  type OnnxOptions,
  type OnnxSession,
  type OnnxValueInfo,
} from "@melisma/onnx";
import type { DecodingSession, LanguageModel, TextStates } from "../stages.ts";

const INPUTS = ["input_ids", "encoder_hidden_states", "encoder_attention_mask", "use_cache_branch"];
const CACHE = /^past_key_values(\.\d+\.(decoder|encoder)\.(key|value))$/;

type Streams = Pick<LanguageModel, "streams" | "channels">;

/** The length of an axis that the graph must fix. */
export function fixedAxis(file: OnnxFile, name: string, axis: number): number {
  const size = [...file.inputs, ...file.outputs].find((value) => value.name === name)?.shape?.[axis];
  if (typeof size === "number") return size;
  throw new OnnxError(file.name, `it does not state axis ${axis} of ${name}; export it again with Optimum.`);
}

function cacheOf({ inputs }: Pick<OnnxFile, "inputs">): OnnxValueInfo[] {
  return inputs.filter(({ name }) => CACHE.test(name));
}

/** By output, the input that it feeds. */
function routes(cache: readonly OnnxValueInfo[]): Record<string, string> {
  return Object.fromEntries(cache.map(({ name }) => [name.replace(CACHE, "present$1"), name]));
}

/** Pads the rows to one length. What is padded, and all of an unconditional row, is zeros under a zero mask. */
function textInputs(texts: readonly (TextStates | undefined)[], size: number): Record<string, OnnxInput> {
  const length = Math.max(1, ...texts.map((text) => text?.tokens ?? 0));
  const states = new Float32Array(texts.length * length * size);
  const mask = new BigInt64Array(texts.length * length);
  for (const [row, text] of texts.entries()) {
    if (!text) continue;
    states.set(text.data, row * length * size);
    mask.fill(1n, row * length, row * length + text.tokens);
  }
  return {
    encoder_hidden_states: { data: states, shape: [texts.length, length, size] },
    encoder_attention_mask: { data: mask, shape: [texts.length, length] },
  };
}

/** [sequences, steps, size] → [sequences, size] */
function lastStep(logits: Float32Array, steps: number, size: number): Float32Array {
  if (steps === 1) return logits;
  const last = new Float32Array(logits.length / steps);
  for (let at = 0; at < last.length; at += size) {
    const end = (at + size) * steps;
    last.set(logits.subarray(end - size, end), at);
  }
  return last;
}

function startDecoding(
  session: OnnxSession,
  text: Record<string, OnnxInput>,
  rows: number,
  { streams, codebookSize }: Pick<LanguageModel, "streams" | "codebookSize">,
): DecodingSession {
  const cache = cacheOf(session);
  const empty = Object.fromEntries(
    cache.map(({ name, shape = [] }) => [
      name,
      { data: [], shape: [rows, Number(shape[1]), 0, Number(shape[3])] },
    ]),
  );
  // After the first step the text's keys and values come out as placeholders, so the first ones are kept.
  const growing = routes(cache.filter(({ name }) => name.includes(".decoder.")));
  const loop = session.startLoop();
  let started = false;
  return {
    async advance(tokens, steps) {
      const inputs = {
        ...text,
        ...(started ? {} : empty),
        input_ids: { data: tokens, shape: [rows * streams, steps] },
        use_cache_branch: { data: [Number(started)], shape: [1] },
      };
      const { logits } = await loop.step(inputs, {
        read: ["logits"],
        carry: started ? growing : routes(cache),
      });
      started = true;
      return lastStep(logits.data as Float32Array, steps, codebookSize);
    },
    [Symbol.dispose]: () => loop[Symbol.dispose](),
  };
}

export async function loadLanguageModel(
  file: OnnxFile,
  { streams, channels }: Streams,
  options: OnnxOptions,
): Promise<LanguageModel> {
  const cache = cacheOf(file);
  const inputs = [...INPUTS, ...cache.map(({ name }) => name)];
  file.recognize({
    merged: {
      description:
        "MusicGen's decoder_model_merged.onnx, which Optimum's merge_decoders makes of its two decoders",
      matches: () => cache.length > 0 && file.has(inputs, ["logits", ...Object.keys(routes(cache))]),
    },
  });
  for (const { name } of cache) for (const axis of [1, 3]) fixedAxis(file, name, axis);
  const textSize = fixedAxis(file, "encoder_hidden_states", 2);
  const codebookSize = fixedAxis(file, "logits", 2);
  // The cache has another length at every step, so a plan of memory would be made each time and never used.
  const sessionOptions = { enableMemPattern: false, ...options.sessionOptions };
  const session = await file.createSession({ ...options, sessionOptions });
  return inSession(session, textSize, { streams, channels, codebookSize });
}

/** Apart from the loading, so that no closure keeps the file's gigabytes alive. */
function inSession(
  session: OnnxSession,
  textSize: number,
  shape: Streams & Pick<LanguageModel, "codebookSize">,
): LanguageModel {
  return {
    ...shape,
    async start(texts) {
      const misfit = texts.find((text) => text && text.size !== textSize);
      if (misfit) {
        throw new OnnxError(
          session.name,
          `it takes text states ${textSize} wide, but the text encoder's are ${misfit.size}; use the graphs of one export.`,
        );
      }
      return startDecoding(session, textInputs(texts, textSize), texts.length, shape);
    },
    [Symbol.dispose]: () => session[Symbol.dispose](),
  };
}
