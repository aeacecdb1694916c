const HOLD_MILLISECONDS = 60_000;

export function save(contents: Blob, name: string): void {
  const href = URL.createObjectURL(contents);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), HOLD_MILLISECONDS);
}

export function withoutExtension(name: string): string {
  return name.replace(/(?<=.)\.[^.]*$/, "");
}

/** The first words of a text, as the start of a file name. */
export function slugOf(text: string, fallback: string): string {
  const words = text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [fallback];
  return words.slice(0, 5).join("-").slice(0, 60);
}
