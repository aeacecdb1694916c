import type { Dictionary } from "./dictionary.ts";
import { isVowel, withoutStress } from "./symbols.ts";

/** The sounds that a letter can stand for, commonest first. Any letter may also be silent. */
const SOUNDS: Readonly<Record<string, readonly string[]>> = Object.fromEntries(
  Object.entries({
    a: "AE,AH,AA,EY,AO,EH,ER,IH,AY,AW,OW,IY",
    b: "B",
    c: "K,S,CH,SH,T S",
    d: "D,T,JH",
    e: "EH,IY,AH,IH,ER,EY,AY,UW,Y UW,OY,AA,Y",
    f: "F,V",
    g: "G,JH,ZH,F,K",
    h: "HH",
    i: "IH,IY,AY,AH,ER,Y,AY AH",
    j: "JH,Y,HH,ZH",
    k: "K",
    l: "L,AH L,Y",
    m: "M,AH M",
    n: "N,NG,N Y,AH N",
    o: "OW,AA,AH,AO,ER,UW,AW,UH,OY,W,W AH,IH",
    p: "P,F",
    q: "K",
    r: "R,ER",
    s: "S,Z,SH,ZH",
    t: "T,TH,SH,CH,DH",
    u: "AH,UW,Y UW,ER,UH,W,Y AH,Y UH,Y ER,IH,AH W",
    v: "V,F",
    w: "W,V,F",
    x: "K S,G Z,Z,K SH",
    y: "IY,IH,AY,Y,AH,ER",
    z: "Z,S,T S,ZH",
  }).map(([letter, sounds]) => [letter, sounds.split(",")]),
);

/** The most letters of context on each side, and the most dictionary words heard for one context. */
const CONTEXT = 4;
const EXAMPLES = 12;

/** What each letter of `word` contributes to `phones`, if the table above can account for all of them. */
function alignLetters(word: string, phones: readonly string[]): string[] | undefined {
  const bare = phones.map(withoutStress);
  const deadEnds = new Set<number>();
  const from = (letter: number, phone: number): string[] | undefined => {
    if (letter === word.length) return phone === phones.length ? [] : undefined;
    if (deadEnds.has(letter * 64 + phone)) return undefined;
    for (const sound of [...SOUNDS[word[letter]], ""]) {
      const end = phone + (sound ? sound.split(" ").length : 0);
      const rest = bare.slice(phone, end).join(" ") === sound ? from(letter + 1, end) : undefined;
      if (rest) return [phones.slice(phone, end).join(" "), ...rest];
    }
    deadEnds.add(letter * 64 + phone);
    return undefined;
  };
  return from(0, 0);
}

/** How the letter at `offset` of `context` sounds in dictionary words that contain the context. */
function soundsInContext(context: string, offset: number, dictionary: Dictionary): string[] {
  const spellings = dictionary.spellings();
  const sounds: string[] = [];
  let at = spellings.indexOf(context);
  for (let tries = 0; at >= 0 && tries < EXAMPLES; tries++, at = spellings.indexOf(context, at + 1)) {
    const start = spellings.lastIndexOf("#", at + offset) + 1;
    const word = spellings.slice(start, spellings.indexOf("#", start));
    const aligned = alignLetters(word, dictionary.lookUp(word)?.split(" ") ?? []);
    if (aligned) sounds.push(aligned[at + offset - start]);
  }
  return sounds;
}

/** The sound of one letter of `#word#`, by a vote among the words that share the most letters around it. */
function voteOnLetter(marked: string, index: number, dictionary: Dictionary): string {
  const votes = new Map<string, number>();
  let widthsHeard = 0;
  for (let width = 2 * CONTEXT; width > 0 && widthsHeard < 2; width--) {
    for (let left = Math.max(0, width - CONTEXT); left <= Math.min(width, CONTEXT, index); left++) {
      const right = width - left;
      if (index + right >= marked.length) continue;
      const sounds = soundsInContext(marked.slice(index - left, index + right + 1), left, dictionary);
      // A context that sees only one side knows little: "c" before an unseen "h".
      const weight = (2 ** width * (left ? 1 : 0.2) * (right ? 1 : 0.05)) / (sounds.length + 1);
      for (const sound of sounds) votes.set(sound, (votes.get(sound) ?? 0) + weight);
    }
    if (votes.size > 0) widthsHeard++;
  }
  const winner = [...votes].sort((a, b) => b[1] - a[1])[0]?.[0];
  return winner ?? SOUNDS[marked[index]][0].replace(/^[AEIOU].$/, "$&0");
}

/** ARPAbet for a word of lower-case letters, by analogy with the words that the dictionary has. */
export function guessPronunciation(word: string, dictionary: Dictionary): string[] {
  const phones = [...word]
    .flatMap((_, index) => voteOnLetter(`#${word}#`, index + 1, dictionary).split(" "))
    .filter(Boolean)
    .filter((phone, index, all) => phone !== all[index - 1]);
  // Letters vote apart, so the word may have come out with no primary stress, or several.
  let primary = phones.findLastIndex((phone) => phone.endsWith("1"));
  if (primary < 0) primary = phones.findIndex((phone) => phone.endsWith("2"));
  if (primary < 0) primary = phones.findIndex(isVowel);
  return phones.map((phone, index) =>
    index === primary ? `${withoutStress(phone)}1` : phone.replace("1", "2"),
  );
}
