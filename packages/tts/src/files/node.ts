import { readdir, readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { WeightFile } from "@melisma/tensor/files";
import { openWeightFile } from "@melisma/tensor/node";
import { openLocation as openAddress } from "./web.ts";

/** Undefined for an address that is not a file's. */
function pathOf(location: string | URL): string | undefined {
  const text = String(location);
  if (text.startsWith("file:")) return fileURLToPath(text);
  return /^(https?|data|blob):/i.test(text) ? undefined : text;
}

/** In a folder, the last file whose name matches `usualName` is taken, or else its only weight file. */
export async function openLocation(
  location: string | URL,
  signal?: AbortSignal,
  usualName?: RegExp,
): Promise<WeightFile> {
  const path = pathOf(location);
  if (path === undefined) return openAddress(location, signal);
  const names: string[] = await readdir(path).catch(() => []);
  const usual = names.sort().findLast((name) => usualName?.test(name));
  return openWeightFile(usual ? join(path, usual) : path);
}

/** The text of a file in the folder that `location` is or is in; undefined if there is none. */
export async function readBeside(location: string | URL, name: string): Promise<string | undefined> {
  const path = pathOf(location);
  if (path === undefined) return undefined;
  return readFile(join(path, name), "utf8")
    .catch(() => readFile(join(dirname(path), name), "utf8"))
    .catch(() => undefined);
}
