function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // With no byte-order mark, English shows UTF-16 by the zero half of nearly every character.
  const head = bytes.subarray(0, 512);
  const zeros = (parity: number) => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zeros(1) > head.length / 4) return "utf-16le";
  return zeros(0) > head.length / 4 ? "utf-16be" : undefined;
}

function decode(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // A UTF-8 file with one damaged character is still UTF-8.
    const lenient = new TextDecoder().decode(bytes);
    const damaged = lenient.match(/\ufffd/g)?.length ?? 0;
    if ((lenient.match(/[^\0-\x7f]/g)?.length ?? 0) > 2 * damaged) return lenient;
    // Without `stream`, Node 20 reads this code page as Latin-1 and loses its quotes and dashes.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

/** The text of a file in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array, name = "The file"): string {
  const text = decode(bytes);
  if (text.slice(0, 4096).includes("\0") || text.startsWith("%PDF-") || text.startsWith("{\\rtf")) {
    throw new Error(`${name} is not plain text; save it as text in UTF-8, UTF-16 or Windows-1252.`);
  }
  return text;
}
