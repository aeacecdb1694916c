import { readFile, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { WeightFileError } from "@melisma/tensor/files";
import { openWeightFile } from "@melisma/tensor/node";
import type { Folder, Place } from "./folder.ts";
import { locate as locateAddress } from "./web.ts";

/** Undefined if there is nothing at `path`. */
async function ifPresent<Result>(path: string, read: (path: string) => Promise<Result>) {
  return read(path).catch((cause: NodeJS.ErrnoException) => {
    if (cause.code === "ENOENT" || cause.code === "ENOTDIR") return undefined;
    throw new WeightFileError(path, `it cannot be read (${cause.message}).`, { cause });
  });
}

function folderAt(path: string): Folder {
  return {
    name: path,
    text: (name) => ifPresent(join(path, name), (file) => readFile(file, "utf8")),
    weights: async (name) => (await ifPresent(join(path, name), stat)) && openWeightFile(join(path, name)),
  };
}

export async function locate(location: string | URL, signal?: AbortSignal): Promise<Place> {
  const text = String(location);
  if (/^(https?|data|blob):/i.test(text)) return locateAddress(location, signal);
  const path = text.startsWith("file:") ? fileURLToPath(text) : text;
  const status = await ifPresent(path, (each) => stat(each));
  if (!status) throw new WeightFileError(path, "there is no such file or folder; check the path.");
  return status.isDirectory()
    ? { folder: folderAt(path) }
    : { folder: folderAt(dirname(path)), file: basename(path) };
}
