import { decodeText, TextFrontEnd } from "@melisma/tts";
import type { Dice } from "../dice.ts";
import { mutateBytes } from "../mutate.ts";
import { ensure, type Target } from "../target.ts";

const TOKENS = [
  ..."0 1 2 5 9 00 12 31 007 1999 2024 1,000 1.5 .5 3/4 555-0123 12:30 2024-02-30 1/2/03 st nd th s 's am p.m.".split(
    " ",
  ),
  ..."$ £ € ¥ % ° ² µ km m/s ft k bn x Jan March Dr. St. Mr no. etc e.g. Ph.D w/ War IV the A I US NASA camelCase".split(
    " ",
  ),
  ..."www. a@b.co .com read lead the xkcd constructor {HH {AH0} L} { } [ ] ( ) # * _ - -- – ' \" . , ; : ! ? … / \\ ¤ & < >".split(
    " ",
  ),
  ...[
    " ",
    " ",
    " ",
    "\n",
    "\n\n",
    "\r\n",
    "\r",
    "\t",
    "\u00a0",
    "\u2028",
    "\u200b",
    "\u0301",
    "é",
    "ß",
    "½",
    "ﬁ",
    "中",
    "😀",
    "👩‍🔬",
    "٣",
  ],
];
/** A word that must come through, wherever it stands. */
const WITNESS = "zebra";

function oddText(dice: Dice): Uint8Array {
  const word = () => Array.from({ length: 1 + dice.below(4) }, () => dice.pick(TOKENS)).join("");
  const pieces = Array.from({ length: 1 + dice.below(12) }, () => {
    const piece = dice.oneIn(5) ? ` ${WITNESS} ` : word() + dice.pick(["", " "]);
    return dice.oneIn(60) ? piece.repeat(dice.repeats(piece.length)) : piece;
  });
  const bytes = Buffer.from(pieces.join(""), dice.oneIn(10) ? "utf16le" : "utf8");
  return !dice.hasRun && dice.oneIn(10) ? mutateBytes(bytes, dice) : bytes;
}

const frontEnd = await TextFrontEnd.load();

function run(input: Uint8Array): void {
  const text = decodeText(input);
  const { utterances } = frontEnd.prepare(text);
  const spoken = utterances.map((utterance) => utterance.text).join(" ");
  const written = text.match(new RegExp(`(?<= )${WITNESS}(?= )`, "g"))?.length ?? 0;
  ensure(spoken.split(WITNESS).length > written, "a word is lost");
  ensure(!/[^A-Za-z' ,.;:!?{}012]|undefined/.test(spoken), "something unspeakable is left");
  ensure(
    utterances.every(({ text }) => text.length > 0 && text.length < 400),
    "an utterance is empty or endless",
  );

  const stream = frontEnd.stream();
  const step = 1 + (text.length % 7);
  const streamed = [];
  for (let at = 0; at < text.length; at += step) streamed.push(stream.push(text.slice(at, at + step)));
  streamed.push(stream.flush());
  const joined = streamed.flatMap((part) => part.utterances.map((utterance) => utterance.text)).join(" ");
  ensure(joined === spoken, "text in pieces is read otherwise than whole");

  // Guessing how unknown words sound is slow, and one utterance in a few is enough.
  if (text.length % 4 > 0 || !utterances[0]) return;
  const symbols = frontEnd.symbols(utterances[0].text, "phonemes");
  ensure(
    symbols.every((symbol) => /^([A-Z]{1,2}[012]?|[ ,.;:!?'])$/.test(symbol ?? "")),
    "a symbol is no phoneme",
  );
}

export const targets: Record<string, Target> = { text: { cases: 300, generate: oddText, run } };
