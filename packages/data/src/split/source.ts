import type { FileHandle } from "node:fs/promises";
import type { Dialect } from "../dialect.ts";
import { RowScanner } from "../scanner.ts";

const CHUNK_BYTES = 2 ** 18;

/** Reads the rows of an open table from the top, yielding the scanner each time it holds more. */
export async function* scanRows(
  file: FileHandle,
  dialect: Dialect,
  name: string,
): AsyncGenerator<RowScanner> {
  const scanner = new RowScanner(dialect, name, dialect.bodyLine);
  // The scanner may still point into the previous chunk, so two buffers take turns.
  let [buffer, spare] = [new Uint8Array(CHUNK_BYTES), new Uint8Array(CHUNK_BYTES)];
  for (let position = dialect.bodyByte; ; [buffer, spare] = [spare, buffer]) {
    const { bytesRead } = await file.read(buffer, 0, CHUNK_BYTES, position);
    position += bytesRead;
    scanner.push(buffer.subarray(0, bytesRead), bytesRead === 0);
    yield scanner;
    if (bytesRead === 0) return;
  }
}
