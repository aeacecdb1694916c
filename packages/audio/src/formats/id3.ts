import { type ByteReader, textAt } from "../bytes.ts";

/** Skips the ID3v2 tags at the cursor, and says whether there were any. */
export async function skipId3Tags(input: ByteReader): Promise<boolean> {
  let found = false;
  while ((await input.fill(10)) && textAt(input.buffered, 0, 3) === "ID3" && input.buffered[3] < 5) {
    const header = input.take(10);
    const size = header.subarray(6).reduce((sum, byte) => sum * 128 + (byte & 127), 0);
    const footer = header[5] & 16 ? 10 : 0;
    await input.skip(size + footer);
    found = true;
  }
  return found;
}
