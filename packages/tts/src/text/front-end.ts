import { type Dictionary, loadDictionary } from "./dictionary.ts";
import { normalizeSentence } from "./normalize.ts";
import { Pronouncer } from "./pronounce.ts";
import { type Break, type Sentence, SentenceSplitter } from "./sentences.ts";
import type { Alphabet } from "./symbols.ts";

/** As much as a voice says in one breath. */
export interface Utterance {
  /** Normalised: see {@link TextFrontEnd.normalize}. */
  readonly text: string;
  /** The silence that should follow, at the normal speaking rate. */
  readonly pauseSeconds: number;
}

export interface PreparedText {
  readonly utterances: Utterance[];
  /** Characters that have no English reading and were left out, each once. */
  readonly skipped: string[];
}

/** Takes text in pieces, and gives each sentence as soon as it is known to be complete. */
export interface TextStream {
  push(text: string): PreparedText;
  /** Returns all that is left. More text may follow. */
  flush(): PreparedText;
  /** The held text ends like a sentence: worth flushing if nothing more comes for a moment. */
  readonly looksComplete: boolean;
}

const PAUSE_SECONDS: Readonly<Record<Break, number>> = {
  word: 0,
  clause: 0.1,
  sentence: 0.25,
  paragraph: 0.5,
};

/** About ten seconds of speech, the most that Tacotron2 checkpoints are trained on. */
const MAX_UTTERANCE_LENGTH = 160;

/** Nothing is heard until the first utterance is made, so a longer one is cut after a clause, if it has one. */
const MAX_OPENING_LENGTH = 90;

/** The best place to cut overlong text: after a clause, else before a conjunction, else between words. */
function cutPoint(text: string): number {
  // Braces are hidden, as the spaces inside them are not between words.
  const head = text.replace(/\{[^}]*\}/g, (braced) => "x".repeat(braced.length));
  const limit = Math.min(MAX_UTTERANCE_LENGTH, text.length - 20);
  for (const place of [/(?<=[,.;:!?]) /g, / (?=(?:and|but|or|which|that|because|when|while|with) )/g, / /g]) {
    const cut = [...head.slice(0, limit).matchAll(place)].at(-1)?.index ?? 0;
    if (cut >= 30) return cut;
  }
  return head.indexOf(" ");
}

function toUtterances(normalized: string, end: Break): Utterance[] {
  const utterances: Utterance[] = [];
  let rest = normalized;
  while (rest.length > MAX_UTTERANCE_LENGTH) {
    const cut = cutPoint(rest);
    if (cut < 0) break;
    const text = rest.slice(0, cut);
    const punctuated = /[,.;:!?]$/.test(text);
    utterances.push({
      text: punctuated ? text : `${text},`,
      pauseSeconds: punctuated ? PAUSE_SECONDS.clause : 0,
    });
    rest = rest.slice(cut + 1);
  }
  return rest ? [...utterances, { text: rest, pauseSeconds: PAUSE_SECONDS[end] }] : utterances;
}

function withShortOpening([first, ...rest]: readonly Utterance[]): Utterance[] {
  const clause = first.text.length > MAX_OPENING_LENGTH && /^(.{20,90}?[,;:]) (.{20,})$/.exec(first.text);
  if (!clause) return [first, ...rest];
  return [{ text: clause[1], pauseSeconds: PAUSE_SECONDS.clause }, { ...first, text: clause[2] }, ...rest];
}

const asWritten = (text: string): string => (/[\p{L}\p{N}]/u.test(text) ? text.replace(/\s+/g, " ") : "");

/** English text, as people write it, to the symbols that a voice reads. */
export class TextFrontEnd {
  readonly #dictionary: Dictionary;
  readonly #pronouncer: Pronouncer;
  readonly #verbatim: boolean;

  private constructor(dictionary: Dictionary, verbatim: boolean) {
    this.#verbatim = verbatim;
    this.#dictionary = dictionary;
    this.#pronouncer = new Pronouncer(dictionary);
  }

  /** With `verbatim`, text is split but not normalised: for a phonemizer of another language. */
  static async load({ verbatim = false }: { readonly verbatim?: boolean } = {}): Promise<TextFrontEnd> {
    return new TextFrontEnd(await loadDictionary(), verbatim);
  }

  /**
   * The text as it will be spoken: words in lower case, capitals for letters called by name, ARPAbet in
   * braces, and the marks `,.;:!?`.
   */
  normalize(text: string): string {
    return this.prepare(text)
      .utterances.map((utterance) => utterance.text)
      .join(" ");
  }

  /** Normalises text of any length and splits it: by sentence, then by clause, then by word. */
  prepare(text: string): PreparedText {
    const splitter = new SentenceSplitter();
    return this.#prepare([...splitter.push(text), ...splitter.flush()], true);
  }

  stream(): TextStream {
    const splitter = new SentenceSplitter();
    let opening = true;
    const prepare = (sentences: readonly Sentence[]): PreparedText => {
      const prepared = this.#prepare(sentences, opening);
      opening &&= prepared.utterances.length === 0;
      return prepared;
    };
    return {
      push: (text) => prepare(splitter.push(text)),
      flush: () => prepare(splitter.flush()),
      get looksComplete() {
        return splitter.looksComplete;
      },
    };
  }

  /** The symbols of normalised text: ARPAbet or letters, with its spaces and punctuation. */
  symbols(normalized: string, alphabet: Alphabet): string[] {
    return this.#pronouncer.symbols(normalized, alphabet);
  }

  #prepare(sentences: readonly Sentence[], opening: boolean): PreparedText {
    const skipped = new Set<string>();
    const utterances = sentences.flatMap(({ text, end }) =>
      toUtterances(
        this.#verbatim ? asWritten(text) : normalizeSentence(text, this.#dictionary, skipped),
        end,
      ),
    );
    return {
      utterances: opening && utterances[0] ? withShortOpening(utterances) : utterances,
      skipped: [...skipped],
    };
  }
}
