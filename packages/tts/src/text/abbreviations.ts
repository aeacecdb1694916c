import { markLetters, type Rule } from "./rule.ts";

function table(entries: string): ReadonlyMap<string, string> {
  return new Map(entries.split(/,\s*/).map((entry) => entry.split("=") as [string, string]));
}

/** These come before a name, so their dot never ends a sentence. */
const TITLES = table(`Mr=mister, Mrs=missus, Ms=miz, Dr=doctor, Drs=doctors, Prof=professor, Rev=reverend,
  Hon=honorable, Gen=general, Col=colonel, Maj=major, Capt=captain, Lt=lieutenant, Sgt=sergeant, Gov=governor,
  Sen=senator, Rep=representative, Pres=president, St=saint, Mt=mount, Ft=fort`);

/** These lead into something too. */
const CONNECTIVES = table("e.g=for example, i.e=that is, vs=versus, cf=compare, approx=approximately");

/** Abbreviations only before a number. */
const LABELS =
  table(`no=number, nos=numbers, fig=figure, vol=volume, ch=chapter, sec=section, p=page, pp=pages,
  ext=extension, apt=apartment, eq=equation`);

/** These may also end a sentence. */
const OTHERS = table(`etc=et cetera, jr=junior, sr=senior, esq=esquire, inc=incorporated, ltd=limited,
  co=company, corp=corporation, bros=brothers, dept=department, univ=university, ave=avenue, blvd=boulevard,
  rd=road, hwy=highway, misc=miscellaneous, mon=Monday, tue=Tuesday, tues=Tuesday, thu=Thursday, thurs=Thursday,
  fri=Friday, feb=February, apr=April, aug=August, sep=September, sept=September, oct=October, nov=November,
  dec=December`);

const AMBIGUOUS = /^(jan|mar|jun|jul|wed|ft|lbs?|oz|min|hrs?|al)$/i;
const SENTENCE_OPENER =
  /^(The|Then|There|This|That|These|They|He|She|It|We|You|I|A|An|In|On|But|And|So|If|What|When|How|Please)$/;

/**
 * Whether the dot after `word` ends a sentence. `next` is the following word, or undefined if it has not
 * arrived; the answer is undefined if it depends on that.
 */
export function dotEndsSentence(word: string, next: string | undefined): boolean | undefined {
  const lower = word.toLowerCase();
  const initials = /^([A-Z]|[A-Za-z]{1,2}(\.[A-Za-z])+)$/.test(word);
  if (CONNECTIVES.has(lower)) return false;
  const title = TITLES.has(word) || /^(mrs?|dr)$/.test(lower);
  if (title && word !== "St" && word !== "Dr") return false;
  if (!(title || initials || LABELS.has(lower) || OTHERS.has(lower) || AMBIGUOUS.test(word))) return true;
  if (next === undefined) return undefined;
  if (title || initials) return SENTENCE_OPENER.test(next) && next !== "A";
  return LABELS.has(lower) ? !/^\d/.test(next) : /^[A-Z]/.test(next);
}

const anyOf = (words: ReadonlyMap<string, string>): string =>
  [...words.keys()].join("|").replaceAll(".", "\\.");
const expand = (words: ReadonlyMap<string, string>) => (_: string, word: string) =>
  `${words.get(word) ?? words.get(word.toLowerCase())} `;

const ROMAN = "I II III IV V VI VII VIII IX X XI XII XIII XIV XV XVI XVII XVIII XIX XX".split(" ");
const fromRoman = (numeral: string): number => ROMAN.indexOf(numeral) + 1;

export const ABBREVIATION_RULES: readonly Rule[] = [
  // After a name and before none, these are roads.
  [
    /(?<=\S (?:[A-Z][a-z]+|\d+(?:st|nd|rd|th)) )(St|Dr)\b(?!\.? [A-Z])\.?/g,
    (_, road) => (road === "St" ? "street" : "drive"),
  ],
  [new RegExp(String.raw`\b(${anyOf(TITLES)})(?:\.|(?= [A-Z]))`, "g"), expand(TITLES)],
  [
    /\b(mrs?|dr)\b\.?/gi,
    (_, title) => `${TITLES.get(title[0].toUpperCase() + title.slice(1).toLowerCase())} `,
  ],
  [new RegExp(String.raw`\b(${anyOf(CONNECTIVES)})\b\.?`, "gi"), expand(CONNECTIVES)],
  [new RegExp(String.raw`\b(${anyOf(LABELS)})\. ?(?=\d)`, "gi"), expand(LABELS)],
  [new RegExp(String.raw`\b(${anyOf(OTHERS)})\.(?! ?\d)`, "gi"), expand(OTHERS)],
  [/\b(etc|jr|sr|ltd|blvd)\b/gi, expand(OTHERS)],
  [/\bPh\.? ?D\b\.?/g, () => markLetters("phd")],
  [/\bw\/(o\b)?/g, (_, out) => (out ? "without" : "with ")],
  [
    new RegExp(
      String.raw`\b(War|Chapter|Part|Act|Volume|Book|Phase|Type|Section) (${ROMAN.join("|")})\b`,
      "g",
    ),
    (_, label, numeral) => `${label} ${fromRoman(numeral)}`,
  ],
  [
    new RegExp(String.raw`(?<=\b[A-Z][a-z]+ )(${ROMAN.filter((n) => n.length > 1).join("|")})\b`, "g"),
    (numeral) => `the ${fromRoman(numeral)}th`,
  ],
];

/** "U.S.A." and "J. R. R. Tolkien". These run after times are read, which own "a.m.". */
export const INITIAL_RULES: readonly Rule[] = [
  [/(?<![\w'])[A-Za-z](?:\.[A-Za-z]\b)+\.?/g, markLetters],
  [/(?<![\w'¤])[A-Z]\.(?= |$)/g, markLetters],
];
