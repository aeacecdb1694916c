/** The CMU Pronouncing Dictionary. Words are in lower case; a pronunciation is ARPAbet with spaces between. */
export interface Dictionary {
  /** `word(2)` is a word's second pronunciation. */
  lookUp(word: string): string | undefined;
  /** Every word of plain letters, each between two `#`, for searches by spelling. */
  spellings(): string;
}

const joinSpellings = (words: readonly string[]): string => `#${words.join("#")}#`;

function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= compute());
}

/** Evaluates the dictionary's module: about 300 ms. */
export async function importDictionary(): Promise<Dictionary> {
  const { dictionary } = await import("cmu-pronouncing-dictionary");
  return {
    lookUp: (word) => (Object.hasOwn(dictionary, word) ? dictionary[word].split(" #")[0] : undefined),
    spellings: once(() => joinSpellings(Object.keys(dictionary).filter((word) => /^[a-z]+$/.test(word)))),
  };
}

/** The file's order differs from the code points' only among neighbours, well within this many characters. */
const SEARCH_WINDOW = 4096;

/**
 * Searches the module's source text, one sorted entry a line, without evaluating it: about 5 ms.
 * Undefined where the file cannot be read: in browsers, in bundles and before Node 20.16.
 */
export function readDictionary(): Dictionary | undefined {
  let source: string;
  try {
    const { createRequire } = process.getBuiltinModule("node:module");
    const path = createRequire(import.meta.url).resolve("cmu-pronouncing-dictionary");
    source = process.getBuiltinModule("node:fs").readFileSync(path, "latin1");
  } catch {
    return undefined;
  }
  const lookUp = (word: string): string | undefined => {
    let low = 0;
    let high = source.length;
    while (high - low > SEARCH_WINDOW) {
      const middle = (low + high) >>> 1;
      const start = source.indexOf('\n  "', middle) + 4;
      if (source.slice(start, source.indexOf('"', start)) < word) low = middle;
      else high = middle;
    }
    const window = source.slice(Math.max(0, low - SEARCH_WINDOW), high + SEARCH_WINDOW);
    const key = `\n  "${word}": "`;
    const found = window.indexOf(key);
    return found < 0 ? undefined : /^[^"#]*/.exec(window.slice(found + key.length))?.[0].trim();
  };
  if (lookUp("zebra") === undefined) return undefined;
  return { lookUp, spellings: once(() => joinSpellings(source.match(/(?<=")[a-z]+(?=":)/g) ?? [])) };
}

export const loadDictionary: () => Promise<Dictionary> = once(
  async () => readDictionary() ?? importDictionary(),
);
