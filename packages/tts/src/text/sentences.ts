import { dotEndsSentence } from "./abbreviations.ts";

/** What follows a stretch of speech. A "word" break is forced by length alone. */
export type Break = "word" | "clause" | "sentence" | "paragraph";

export interface Sentence {
  readonly text: string;
  readonly end: Break;
}

/** Text with no sentence end is cut at this length, which bounds the work of every later step. */
const MAX_SENTENCE_LENGTH = 1000;

/** No decision looks further ahead. */
const LOOKAHEAD = 24;

/** Lines of wrapped prose are longer than the first; lists and verse in capitals, shorter than the second. */
const SHORT_LINE = 30;
const WRAPPED_LINE = 55;

const TERMINATED = /([\p{L}\d.]*?)([.!?…]+)["'”’»)\]*_]*$/u;
const ITEM = /^\s*(?:[-*+•◦▪‣–]|#{1,6}|\d{1,3}[.)])\s/;

/** Finds sentences in text that arrives in pieces. The result does not depend on where the pieces were cut. */
export class SentenceSplitter {
  #pending = "";
  /** No sentence ends before this offset of the pending text. */
  #scanned = 0;

  push(text: string): Sentence[] {
    this.#pending += text;
    return this.#scan(false);
  }

  /** Returns all that is left. More text may follow. */
  flush(): Sentence[] {
    const sentences = this.#scan(true);
    this.#cut(this.#pending.length, "sentence", sentences);
    return sentences;
  }

  /** The pending text ends like a sentence, and only what comes next could show otherwise ("3." then "14"). */
  get looksComplete(): boolean {
    const match = TERMINATED.exec(this.#pending.trimEnd().slice(-LOOKAHEAD));
    return match !== null && (match[2] !== "." || dotEndsSentence(match[1], "The") === true);
  }

  #scan(final: boolean): Sentence[] {
    const sentences: Sentence[] = [];
    while (this.#scanned < this.#pending.length) {
      const at = this.#scanned;
      const end = /\s/.test(this.#pending[at]) ? this.#breakAt(at, final) : "none";
      if (end === "unknown") break;
      if (end !== "none") this.#cut(at, end, sentences);
      else if (at >= MAX_SENTENCE_LENGTH) this.#cutLong(sentences);
      else this.#scanned++;
    }
    return sentences;
  }

  #breakAt(at: number, final: boolean): Break | "none" | "unknown" {
    if (at === 0 || /\s/.test(this.#pending[at - 1])) return "none";
    const ahead = this.#pending.slice(at, at + LOOKAHEAD);
    const settled = final || ahead.length === LOOKAHEAD;
    // The next word, once the character after it has come.
    const next =
      /^\s+["'“‘(]?(\w+(?=\W)|[^\s\w"'“‘(](?=.))/s.exec(ahead)?.[1] ?? (settled ? ahead.trim() : undefined);
    const line = this.#pending.slice(this.#pending.lastIndexOf("\n", at - 1) + 1, at);
    const newline = /^[^\S\r\n]*[\r\n\u2028\u2029]/.test(ahead);

    const match = TERMINATED.exec(line.slice(-LOOKAHEAD));
    if (match && !/^\s*\d{1,3}\.$/.test(line)) {
      const [whole, word, marks] = match;
      // After an ellipsis or a closing quote the sentence may run on: "Stop!" she said.
      const mayRunOn = /\.\.|…/.test(marks) || !whole.endsWith(marks);
      const runsOn = next === undefined ? undefined : /^\p{Ll}/u.test(next);
      const ends = mayRunOn
        ? runsOn === undefined
          ? undefined
          : !runsOn
        : marks !== "." || dotEndsSentence(word, next);
      if (ends === undefined) return "unknown";
      if (ends) return /^[\r\n]/.test(ahead) ? "paragraph" : "sentence";
    }
    if (!newline) return settled || /\S/.test(ahead) ? "none" : "unknown";
    if (/^[^\S\r\n]*(\r\n|\r(?!\n)|\n)[^\S\r\n]*[\r\n]/.test(ahead)) return "paragraph";
    if (!settled && !/\S\s/.test(ahead)) return "unknown";
    const capital = !/^\s*\p{Ll}/u.test(ahead);
    const wholeLine = this.#startsLine || line.length < at;
    const short = wholeLine && line.length < (capital ? WRAPPED_LINE : SHORT_LINE);
    return short || ITEM.test(ahead) || (ITEM.test(line) && capital) ? "paragraph" : "none";
  }

  /** Whether the pending text begins at the start of a line, so that its first line's length is known. */
  get #startsLine(): boolean {
    return !/^[ \t]/.test(this.#pending);
  }

  #cutLong(sentences: Sentence[]): void {
    const head = this.#pending.slice(0, MAX_SENTENCE_LENGTH);
    const clause = head.lastIndexOf(", ") + 1;
    const word = head.lastIndexOf(" ");
    if (clause > head.length / 2) this.#cut(clause, "clause", sentences);
    else if (word > head.length / 2) this.#cut(word, "word", sentences);
    else this.#cut(head.length - (/[\ud800-\udbff]$/.test(head) ? 1 : 0), "word", sentences);
  }

  #cut(length: number, end: Break, sentences: Sentence[]): void {
    const text = this.#pending.slice(0, length).trim();
    if (text) sentences.push({ text, end });
    this.#pending = this.#pending.slice(length);
    this.#scanned = 0;
  }
}
