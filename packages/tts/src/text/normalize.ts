import { ABBREVIATION_RULES, INITIAL_RULES } from "./abbreviations.ts";
import { foldCharacters } from "./characters.ts";
import type { Dictionary } from "./dictionary.ts";
import { spellOut } from "./pronounce.ts";
import { QUANTITY_RULES } from "./quantities.ts";
import { applyRules, LETTER_MARK, markLetters, type Rule } from "./rule.ts";
import { ARPABET, isVowel, withoutStress } from "./symbols.ts";

const SIGNS: Readonly<Record<string, string>> = {
  "&": "and",
  "@": "at",
  "%": "percent",
  "+": "plus",
  "=": "equals",
  "/": "slash",
  "\\": "backslash",
  $: "dollars",
  "£": "pounds",
  "€": "euros",
  "¥": "yen",
  "₹": "rupees",
  "¢": "cents",
  "°": "degrees",
  "±": "plus or minus",
  "×": "times",
  "÷": "divided by",
  "≈": "about",
  "≤": "at most",
  "≥": "at least",
  "§": "section",
  "©": "copyright",
  µ: "micro",
  "²": "squared",
  "³": "cubed",
};

const ADDRESS_SIGNS: Readonly<Record<string, string>> = {
  ".": "dot",
  "-": "dash",
  _: "underscore",
  ":": "colon",
  "?": "question mark",
  "#": "hash",
  "~": "tilde",
};

const ENDINGS = "com|org|net|edu|gov|io|dev|ai|app|info|co|uk|de|txt|pdf|wav|csv|json|html|js|ts|py|md";
const ADDRESS = new RegExp(
  String.raw`(?<![\w.+-])(?:(?:https?://|www\.)[^\s"<>)]+|[\w.+-]+@[\w-]+(?:\.[\w-]+)+|[\w-]+(?:\.[\w-]+)*\.(?:${ENDINGS})\b(?:/[^\s"<>)]*)?)`,
  "g",
);

function addressWords(written: string): string {
  const address = written.replace(/[.,;:!?/']{1,8}$/, "");
  const words = address
    .replace(/^https?:\/\//, "")
    .replace(/(?<=\.)(?:io|ai|uk|de|edu)\b|^www\b/g, markLetters)
    .replace(/[.\-_:?#~]/g, (sign) => ` ${ADDRESS_SIGNS[sign]} `);
  return words + written.slice(address.length).replaceAll("/", "");
}

const MARKUP_RULES: readonly Rule[] = [
  [/^\s*(?:[-*+>–]|#{1,6}) /g, ""],
  [/^\s*(\d{1,3})[.)] /g, "$1, "],
  [/\[([^[\]]+)\]\(https?:[^()\s]+\)/g, "$1"],
  [ADDRESS, addressWords],
  [/#(?=\d)/g, " number "],
  [/(?<=\b[A-G])#/g, " sharp "],
  [/~ ?(?=[$£€]?\d)/g, " about "],
  [/(?<=\d) ?\* ?(?=\d)/g, " times "],
  [/ < |<(?=\d)/g, " less than "],
  [/ > |(?<= )>(?=\d)/g, " greater than "],
  [/\band\/or\b/g, "and or"],
  // A letter that touches a number is a letter: "A4", "3D". Units and ordinals are in lower case.
  [/(?<![A-Za-z¤])A(?=\d)|(?<=\d)A\b/g, markLetters],
];

const SIGN_RULES: readonly Rule[] = [
  [/[&@%+=/\\$£€¥₹¢°±×÷≈≤≥§©µ²³]/g, (sign) => ` ${SIGNS[sign]} `],
  [/\.(?=[a-z])/g, " dot "],
  [/--+|–| - |[()[\]{}|]|\.{2,}(?=.*\w)/g, ", "],
  [/(?<![A-Za-z])'|'(?![A-Za-z])/g, " "],
  [/[^A-Za-z'¤,.;:!? ]/g, " "],
];

const PUNCTUATION_RULES: readonly Rule[] = [
  // One mark stands for each run of them, the strongest.
  [/ *[,.;:!?][ ,.;:!?]*/g, (run) => `${[..."?!.;:,"].find((mark) => run.includes(mark))} `],
  [/ +/g, " "],
  [/^[ ,.;:!?]+| $/g, ""],
];

/** Capitals that are initials, although the dictionary has a word of that spelling. */
const INITIALISMS = /^(US|IT|UN|AI|ID|LA|OS|IP|EU|AD|AM|PM|ER|UI|IO|ETA|EST|DOS|CIA|API|IRA)$/;

/** Longer strings of letters are read in parts. */
const MAX_WORD_LENGTH = 30;

function normalizeWord(word: string, shouting: boolean, dictionary: Dictionary): string {
  if (word.startsWith(LETTER_MARK)) return word.slice(1);
  if (word.length > MAX_WORD_LENGTH) {
    const parts = word.replaceAll("'", "").match(new RegExp(`.{1,${MAX_WORD_LENGTH / 2}}`, "g")) ?? [];
    return parts.map((part) => normalizeWord(part, shouting, dictionary)).join(" ");
  }
  const lower = word.toLowerCase();
  const known = dictionary.lookUp(lower);
  const spelled = (letters: string) => [...letters.toUpperCase()].join(" ");
  if (word.length === 1) return lower === "a" ? lower : word.toUpperCase();
  const capitals = /^([A-Z]{2,})('?s)?$/.exec(word);
  if (capitals) {
    const [, letters, plural] = capitals;
    const entry = dictionary.lookUp(letters.toLowerCase())?.replace(/\d/g, "");
    const initials = entry
      ? entry === spellOut(letters, dictionary).map(withoutStress).join(" ") ||
        (!shouting && INITIALISMS.test(letters))
      : letters.length <= 3 || !/^[^AEIOU]{0,2}[AEIOU]+[^AEIOU]/.test(letters);
    return initials ? spelled(letters) + (plural ? "'s" : "") : lower;
  }
  if (known) return lower;
  const parts = word.split(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/);
  if (parts.length > 1) return parts.map((part) => normalizeWord(part, shouting, dictionary)).join(" ");
  return /^[^aeiouy']+$/.test(lower) ? spelled(word) : lower;
}

function normalizeProse(text: string, dictionary: Dictionary): string {
  const shouting = !/[a-z]/.test(text) && /[A-Z]{2} [A-Z]/.test(text);
  return applyRules(text, [
    ...MARKUP_RULES,
    ...ABBREVIATION_RULES,
    ...QUANTITY_RULES,
    ...INITIAL_RULES,
    ...SIGN_RULES,
    // Inside a sentence a capital A is the letter: "plan A".
    [/(?<=[a-z] )A\b(?!')/g, markLetters],
    [/¤?[A-Za-z']+/g, (word) => normalizeWord(word, shouting, dictionary)],
  ]);
}

/** The contents of braces as ARPAbet, if that is what they are. A vowel with no stress mark is unstressed. */
function readArpabet(braced: string): string | undefined {
  const phones = braced.slice(1, -1).trim().split(/ +/);
  const unknown = phones.filter((phone) => !ARPABET.includes(phone));
  if (unknown.length === 0) {
    return ` {${phones.map((phone) => (isVowel(phone) && phone.length === 2 ? `${phone}0` : phone)).join(" ")}} `;
  }
  if (unknown.length * 2 < phones.length && phones.every((phone) => /^[A-Z]{1,3}\d?$/.test(phone))) {
    throw new RangeError(`"${unknown[0]}" in ${braced} is not ARPAbet; write phonemes as in {HH AH0 L OW1}.`);
  }
  return undefined;
}

/**
 * One sentence as it will be spoken: words in lower case, capitals for letters called by name, ARPAbet in
 * braces and the marks `,.;:!?`, one of which ends it. Empty if there is nothing to say.
 */
export function normalizeSentence(sentence: string, dictionary: Dictionary, skipped: Set<string>): string {
  const parts = foldCharacters(sentence, skipped)
    .replace(/ +/g, " ")
    .split(/(\{[^{}]{1,200}\})/)
    .map((part, index) => (index % 2 ? readArpabet(part) : undefined) ?? normalizeProse(part, dictionary));
  const spoken = applyRules(parts.join(""), PUNCTUATION_RULES);
  return spoken === "" || /[.!?]$/.test(spoken) ? spoken : `${spoken.replace(/[,;:]$/, "")}.`;
}
