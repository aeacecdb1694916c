import { inStage, UnknownPromptError } from "../errors.ts";
import type { Reading, Stages, TextStates, Tokenizer } from "../stages.ts";

/** A description, or the ids of its tokens. */
export type Prompt = string | ArrayLike<number>;

export interface PromptOptions {
  readonly maxTextLength: number;
  readonly music?: boolean;
  readonly signal?: AbortSignal;
  readonly onWarning: (message: string) => void;
}

/** No token is longer, so the rest of a huge text need not be tokenized to know that it will be cut. */
const CHARACTERS_PER_TOKEN = 64;

function tokenize(tokenizer: Tokenizer, name: string, prompt: Prompt, options: PromptOptions): Reading {
  if (typeof prompt === "string") {
    const text = prompt.trim().slice(0, options.maxTextLength * CHARACTERS_PER_TOKEN);
    return (
      tokenizer.read?.(text, options) ?? { ids: tokenizer.encode(text), understood: [text], ignored: [] }
    );
  }
  const ids = Array.from(prompt ?? []);
  if (ids.length > 0 && ids.every((id) => Number.isInteger(id) && id >= 0)) {
    return { ids, understood: ids.map(String), ignored: [] };
  }
  throw new TypeError(
    `${name} must be text, such as "a dog barking", but got ${String(prompt).slice(0, 80)}.`,
  );
}

export function isBlank(prompt: Prompt | undefined): prompt is undefined {
  return prompt === undefined || prompt === null || (typeof prompt === "string" && prompt.trim() === "");
}

/** Its ids, cut to the limit. They are empty if the model knows nothing in it. */
function readText(tokenizer: Tokenizer, name: string, prompt: Prompt, options: PromptOptions): Reading {
  const { maxTextLength, onWarning } = options;
  const reading = tokenize(tokenizer, name, prompt, options);
  const { ids, understood } = reading;
  if (understood.length === 0) return { ...reading, ids: [] };
  if (ids.length <= maxTextLength) return reading;
  onWarning(`${name} is longer than maxTextLength, so only its first ${maxTextLength} tokens are used.`);
  // The last token closes the text.
  return { ...reading, ids: [...ids.slice(0, maxTextLength - 1), ids[ids.length - 1]] };
}

export function readPrompt(tokenizer: Tokenizer, prompt: Prompt, options: PromptOptions): Reading {
  const reading = readText(tokenizer, "The prompt", prompt, options);
  if (reading.ids.length === 0) throw new UnknownPromptError(String(prompt), tokenizer.sounds ?? []);
  return reading;
}

export interface Conditioning {
  readonly prompt: TextStates | undefined;
  readonly negativePrompt: TextStates | undefined;
  readonly ignoredWords: readonly string[];
}

/** A blank prompt is unconditional, and so is a negative prompt of which the model knows nothing. */
export async function encodePrompts(
  { tokenizer, textEncoder }: Stages,
  prompt: Prompt | undefined,
  negativePrompt: Prompt | undefined,
  options: PromptOptions,
): Promise<Conditioning> {
  const wanted = isBlank(prompt) ? undefined : readPrompt(tokenizer, prompt, options);
  const unwanted = isBlank(negativePrompt)
    ? undefined
    : readText(tokenizer, "The negative prompt", negativePrompt, { ...options, music: false });
  const statesOf = async (reading: Reading | undefined) =>
    reading?.ids.length
      ? inStage("The text encoder", options.signal, () => textEncoder.encode(reading.ids))
      : undefined;
  return {
    prompt: await statesOf(wanted),
    negativePrompt: await statesOf(unwanted),
    ignoredWords: [...new Set([...(wanted?.ignored ?? []), ...(unwanted?.ignored ?? [])])],
  };
}
