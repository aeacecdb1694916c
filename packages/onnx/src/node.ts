// The main entry as Node resolves it: the same, but with paths.
import { readdir, readFile, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { OnnxError } from "./error.ts";
import { findWith, type OnnxFile, type OnnxSource, type OpenOnnxOptions, openWith } from "./file.ts";
import { type Locator, locateOnWeb, type Place } from "./place.ts";

export * from "./common.ts";

function onDisk(path: string): Place {
  return {
    name: path,
    fileName: basename(path),
    path,
    exists: () =>
      stat(path).then(
        (status) => status.isFile(),
        () => false,
      ),
    async read(signal) {
      try {
        // A pipe or a device might never end.
        if ((await stat(path)).isFile()) return await readFile(path, { signal });
      } catch (cause) {
        signal?.throwIfAborted();
        const { code, message } = cause as NodeJS.ErrnoException;
        if (code === "ENOENT" || code === "ENOTDIR") return undefined;
        throw new OnnxError(path, `it cannot be read (${message}).`, { cause });
      }
      throw new OnnxError(path, "it is a folder, a pipe or a device; give a file.");
    },
    beside: (relativePath) => onDisk(join(dirname(path), relativePath)),
  };
}

const locate: Locator = async (location, usualName) => {
  const text = String(location);
  if (/^(https?|data|blob):/i.test(text)) return locateOnWeb(location, usualName);
  const path = text.startsWith("file:") ? fileURLToPath(text) : text;
  const names = await readdir(path).catch(() => undefined);
  if (!names) return onDisk(path);
  const models = names.filter((name) => /^[^.].*\.onnx$/i.test(name)).sort();
  const name = models.find((each) => each === usualName) ?? (models.length === 1 && models[0]);
  if (name) return onDisk(join(path, name));
  const found = models.length > 0 ? `several models (${models.slice(0, 4).join(", ")})` : "no .onnx file";
  throw new OnnxError(path, `the folder has ${found}; give the path of one.`);
};

/** Reads a model's file, and what it takes and gives. No runtime is needed until `createSession`. */
export function openOnnx(source: OnnxSource, options: OpenOnnxOptions = {}): Promise<OnnxFile> {
  return openWith(locate, source, options);
}

/** Opens the first of these files that is there; undefined if none is. */
export function findOnnx(
  locations: readonly (string | URL)[],
  { signal }: Pick<OpenOnnxOptions, "signal"> = {},
): Promise<OnnxFile | undefined> {
  return findWith(locate, locations, signal);
}
