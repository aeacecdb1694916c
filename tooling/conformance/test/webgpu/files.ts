import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";

/** What the models read, in Node. */
export const files = {
  bytesAt: readFile,
  musicGenFolder: fileURLToPath(new URL("../../../../packages/audiogen/test/fixtures/mono", import.meta.url)),
};
