/** A global pattern and what its matches become. A group that did not take part arrives as undefined. */
export type Rule = readonly [RegExp, string | ((match: string, ...groups: string[]) => string)];

export function applyRules(text: string, rules: readonly Rule[]): string {
  return rules.reduce(
    (result, [pattern, replacement]) =>
      typeof replacement === "string"
        ? result.replace(pattern, replacement)
        : result.replace(pattern, replacement),
    text,
  );
}

/** Marks a letter that is to be called by its name, so that "A" is not taken for the article. */
export const LETTER_MARK = "¤";

export const markLetters = (letters: string): string =>
  ` ${(letters.match(/[a-z]/gi) ?? []).map((letter) => LETTER_MARK + letter.toUpperCase()).join(" ")} `;
