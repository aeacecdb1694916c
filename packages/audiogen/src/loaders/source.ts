import { openWeights, WeightFile, WeightFileError, type WeightSource } from "@melisma/tensor/files";
import { locate } from "#files";
import type { Folder } from "../files/folder.ts";

/** The URL or (in Node) the path of a file or folder, a file's bytes, a `Blob`, or an open file, which stays open. */
export type ModelSource = string | URL | WeightSource | WeightFile;

/** A source has a weight file, a folder or both. */
export interface Opened extends Disposable {
  readonly file?: WeightFile;
  readonly folder?: Folder;
}

async function partsOf(source: ModelSource, signal?: AbortSignal): Promise<Omit<Opened, keyof Disposable>> {
  if (source instanceof WeightFile) return { file: source.renamed((name) => name) };
  if (typeof source !== "string" && !(source instanceof URL)) return { file: await openWeights(source) };
  const { folder, file: name } = await locate(source, signal);
  if (name === undefined || name === "config.json") return { folder };
  const file = await folder.weights(name);
  if (!file)
    throw new WeightFileError(String(source).slice(0, 200), "there is no such file; check the address.");
  return { file, folder };
}

export async function openSource(source: ModelSource, signal?: AbortSignal): Promise<Opened> {
  signal?.throwIfAborted();
  const parts = await partsOf(source, signal);
  return { ...parts, [Symbol.dispose]: () => parts.file?.dispose() };
}

export function subfolder(folder: Folder, name: string): Folder {
  return {
    name: `${folder.name.replace(/[\\/]$/, "")}/${name}`,
    text: (file) => folder.text(`${name}/${file}`),
    weights: (file) => folder.weights(`${name}/${file}`),
  };
}
