import { openWeights, WeightFile, type WeightSource } from "@melisma/tensor/files";
import { openLocation } from "#files";

/** A URL, a path (in Node), a file's bytes, a `Blob` or `File`, or an open weight file, which stays open. */
export type ModelSource = string | URL | WeightSource | WeightFile;

export function isLocation(source: unknown): source is string | URL {
  return typeof source === "string" || source instanceof URL;
}

/** The caller disposes of the result. */
export async function openModel(
  source: ModelSource,
  signal?: AbortSignal,
  usualName?: RegExp,
): Promise<WeightFile> {
  signal?.throwIfAborted();
  if (source instanceof WeightFile) return source.renamed((name) => name);
  return isLocation(source) ? openLocation(source, signal, usualName) : openWeights(source);
}
