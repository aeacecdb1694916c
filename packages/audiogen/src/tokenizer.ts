import { Tokenizer as LibraryTokenizer } from "@huggingface/tokenizers";
import { WeightFileError } from "@melisma/tensor/files";
import type { Tokenizer } from "./stages.ts";

/** The library insists on these keys, which a file may leave out. */
const NO_STEPS = { normalizer: null, pre_tokenizer: null, post_processor: null, decoder: null };

/**
 * The tokenizer that the text of a `tokenizer.json` describes: Unigram, BPE, WordPiece or WordLevel.
 * @param name What error messages call the file.
 */
export function parseTokenizer(json: string, name = "tokenizer.json"): Tokenizer {
  try {
    const description = { ...NO_STEPS, added_tokens: [], ...JSON.parse(json.replace(/^\uFEFF/, "")) };
    const tokenizer = new LibraryTokenizer(description, { unk_token: description.model?.unk_token });
    return { encode: (text) => tokenizer.encode(text).ids };
  } catch (cause) {
    const problem = `it does not describe a tokenizer (${(cause as Error).message}); copy it again.`;
    throw new WeightFileError(name, problem, { cause });
  }
}
