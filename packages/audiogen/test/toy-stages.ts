// Stages whose behaviour is known: a token is a level, and the language model expects a random walk.
import type { Stages } from "../src/index.ts";

export const LEVELS = 21;
export const levelOf = (token: number): number => (token - 10) / 10;

export interface Log {
  /** For each session: the length of each row's text, and the tokens of its first row's first stream. */
  readonly sessions: { texts: (number | undefined)[]; tokens: number[] }[];
  open: number;
  disposed: number;
}

/** 1000 Hz and 50 frames a second, with two codebooks that say the same. */
export function toyStages(channels: 1 | 2 = 1): Stages & { log: Log } {
  const log: Log = { sessions: [], open: 0, disposed: 0 };
  const disposable = { [Symbol.dispose]: () => void log.disposed++ };
  const streams = 2 * channels;
  const hopLength = 20;
  return {
    log,
    tokenizer: { encode: (text) => [...text.split(" ").map((word) => word.length), 0] },
    textEncoder: {
      ...disposable,
      encode: async (ids) => ({ data: Float32Array.from(ids), tokens: ids.length, size: 1 }),
    },
    languageModel: {
      ...disposable,
      streams,
      channels,
      codebookSize: LEVELS,
      async start(texts) {
        const tokensSeen: number[] = [];
        log.sessions.push({ texts: texts.map((text) => text?.tokens), tokens: tokensSeen });
        log.open++;
        return {
          async advance(tokens, steps) {
            tokensSeen.push(...tokens.subarray(0, steps));
            return new Float32Array(texts.length * streams * LEVELS).map((_, i) => {
              const last = tokens[(Math.floor(i / LEVELS) + 1) * steps - 1];
              return -0.5 * ((i % LEVELS) - (last === LEVELS ? 10 : last)) ** 2;
            });
          },
          [Symbol.dispose]: () => void log.open--,
        };
      },
    },
    codec: {
      ...disposable,
      sampleRate: 1000,
      hopLength,
      codebooks: 2,
      codebookSize: LEVELS,
      async encode(samples) {
        const tokens = new Int32Array(Math.ceil(samples.length / hopLength)).map((_, frame) => {
          const middle = samples[Math.min(frame * hopLength + hopLength / 2, samples.length - 1)];
          return Math.min(Math.max(Math.round(10 * middle + 10), 0), LEVELS - 1);
        });
        return [tokens, tokens];
      },
      decode: async ([tokens]) =>
        new Float32Array(tokens.length * hopLength).map((_, i) => levelOf(tokens[Math.floor(i / hopLength)])),
    },
  };
}
