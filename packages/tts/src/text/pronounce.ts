import type { Dictionary } from "./dictionary.ts";
import { readHomograph } from "./homographs.ts";
import { guessPronunciation } from "./letter-to-sound.ts";
import { type Alphabet, isVowel } from "./symbols.ts";

/** The names of the letters, one after another. */
export function spellOut(letters: string, dictionary: Dictionary): string[] {
  return [...letters.toLowerCase()].flatMap((letter) =>
    letter === "a" ? ["EY1"] : (dictionary.lookUp(letter)?.split(" ") ?? []),
  );
}

function pluralEnding(last: string): string[] {
  if (/^(S|Z|SH|ZH|CH|JH)$/.test(last)) return ["IH0", "Z"];
  return /^(P|T|K|F|TH)$/.test(last) ? ["S"] : ["Z"];
}

function pastEnding(last: string): string[] {
  if (/^[TD]$/.test(last)) return ["IH0", "D"];
  return /^(P|K|F|TH|S|SH|CH)$/.test(last) ? ["T"] : ["D"];
}

const SUFFIXES: readonly (readonly [string, (lastPhone: string) => string[]])[] = [
  ["s", pluralEnding],
  ["es", pluralEnding],
  ["ed", pastEnding],
  ["ing", () => ["IH0", "NG"]],
  ["er", () => ["ER0"]],
  ["ers", () => ["ER0", "Z"]],
  ["ly", (last) => (last === "L" ? ["IY0"] : ["L", "IY0"])],
  ["ness", () => ["N", "AH0", "S"]],
  ["less", () => ["L", "AH0", "S"]],
  ["able", () => ["AH0", "B", "AH0", "L"]],
];

/** A word that is a dictionary word and an ending, or two dictionary words. */
function derive(word: string, dictionary: Dictionary): string[] | undefined {
  const find = (part: string) => (part.length > 2 ? dictionary.lookUp(part)?.split(" ") : undefined);
  for (const [suffix, ending] of SUFFIXES) {
    if (!word.endsWith(suffix)) continue;
    const stem = word.slice(0, -suffix.length);
    const phones =
      (/^[aei]/.test(suffix) ? find(`${stem}e`) : undefined) ??
      find(stem) ??
      find(stem.replace(/(.)\1$/, "$1").replace(/i$/, "y"));
    if (phones) return [...phones, ...ending(phones[phones.length - 1])];
  }
  for (let cut = word.length - 4; cut >= 4; cut--) {
    const first = find(word.slice(0, cut));
    const second = first && find(word.slice(cut));
    if (first && second) return [...first, ...second.map((phone) => phone.replace("1", "2"))];
  }
  return undefined;
}

/** Guesses are slow, and a book repeats its names. */
const MAX_REMEMBERED = 10_000;

/** Turns normalised text into a voice's symbols. */
export class Pronouncer {
  readonly #dictionary: Dictionary;
  readonly #guesses = new Map<string, string[]>();

  constructor(dictionary: Dictionary) {
    this.#dictionary = dictionary;
  }

  symbols(normalized: string, alphabet: Alphabet): string[] {
    const tokens = normalized.match(/\{[^}]*\}|[A-Za-z']+|[^A-Za-z']/g) ?? [];
    return tokens.flatMap((token, index) => {
      if (token.startsWith("{")) return token.slice(1, -1).split(" ");
      if (alphabet === "characters" || !/[A-Za-z]/.test(token)) return [...token.toLowerCase()];
      const reading = readHomograph(token, tokens[index - 2]?.toLowerCase() ?? "", tokens[index + 2] ?? "");
      return reading?.split(" ") ?? this.#word(token);
    });
  }

  #word(word: string): string[] {
    if (/^[A-Z]$/.test(word)) return spellOut(word, this.#dictionary);
    const known = this.#dictionary.lookUp(word);
    if (known) return known.split(" ");
    if (/.'s$/.test(word)) {
      const stem = this.#word(word.slice(0, -2));
      return [...stem, ...pluralEnding(stem[stem.length - 1])];
    }
    if (word.includes("'")) return this.#word(word.replaceAll("'", "").toLowerCase());
    let guess = this.#guesses.get(word);
    if (!guess) {
      guess = derive(word, this.#dictionary) ?? guessPronunciation(word, this.#dictionary);
      if (!guess.some(isVowel)) guess = spellOut(word, this.#dictionary);
      if (this.#guesses.size >= MAX_REMEMBERED) this.#guesses.clear();
      this.#guesses.set(word, guess);
    }
    return guess;
  }
}
