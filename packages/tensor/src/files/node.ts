import { randomUUID } from "node:crypto";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { mkdir, open, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { openShardedWeights, openWeights } from "./open.ts";
import { type ByteSource, WeightFileError } from "./source.ts";
import type { WeightFile } from "./weight-file.ts";

/** One system call moves less than 2 GB. */
const MAX_READ_BYTES = 1 << 30;
const MAX_INDEX_BYTES = 100_000_000;

/** What Transformers calls a folder's weights, in its order of preference. */
const USUAL_NAMES = [
  "model.safetensors",
  "model.safetensors.index.json",
  "pytorch_model.bin",
  "pytorch_model.bin.index.json",
];

function unreadable(path: string, cause: unknown): WeightFileError {
  const { code, message } = cause as NodeJS.ErrnoException;
  const problem =
    code === "ENOENT" ? "there is no such file; check the path." : `it cannot be read (${message}).`;
  return new WeightFileError(path, problem, { cause });
}

function fileSource(path: string): ByteSource {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
  } catch (cause) {
    throw unreadable(path, cause);
  }
  return {
    name: path,
    size: fstatSync(descriptor).size,
    // Reading synchronously means that closing can never overtake a read.
    async read(offset, length) {
      if (descriptor === undefined) throw new WeightFileError(path, "it was read after it was closed.");
      const bytes = new Uint8Array(length);
      for (let filled = 0; filled < length; ) {
        const count = readSync(
          descriptor,
          bytes,
          filled,
          Math.min(length - filled, MAX_READ_BYTES),
          offset + filled,
        );
        if (count === 0) throw new WeightFileError(path, "it became shorter while it was open.");
        filled += count;
      }
      return bytes;
    },
    close() {
      if (descriptor !== undefined) closeSync(descriptor);
      descriptor = undefined;
    },
  };
}

async function weightsIn(folder: string): Promise<string> {
  const names = await readdir(folder);
  const candidates = names.filter((name) => /^[^.].*\.(safetensors|pt|pth|ckpt|bin)$/i.test(name));
  const name =
    USUAL_NAMES.find((usual) => names.includes(usual)) ?? (candidates.length === 1 && candidates[0]);
  if (name) return join(folder, name);
  const found = candidates.length
    ? `several weight files (${candidates.slice(0, 3).join(", ")})`
    : "no weight file";
  throw new WeightFileError(folder, `the folder has ${found}; give the path of one.`);
}

/** Opens a safetensors file, a PyTorch checkpoint, the `*.index.json` of their shards, or a folder with one of those. */
export async function openWeightFile(location: string | URL): Promise<WeightFile> {
  const path = typeof location === "string" ? location : fileURLToPath(location);
  const status = await stat(path).catch((cause) => Promise.reject(unreadable(path, cause)));
  if (status.isDirectory()) return openWeightFile(await weightsIn(path));
  if (!status.isFile())
    throw new WeightFileError(path, "it is a pipe or a device; save the weights to a file.");
  if (!/\.json$/i.test(path) || status.size > MAX_INDEX_BYTES) return openWeights(fileSource(path));
  return openShardedWeights(
    await readFile(path, "utf8"),
    (shard) => fileSource(join(dirname(path), shard)),
    path,
  );
}

/** Writes a file, and its folder, so that after a kill or a power cut `path` holds all of the old or all of the new. */
export async function writeFileDurably(
  path: string,
  contents: string | Uint8Array | Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.${basename(path).slice(0, 200)}.${randomUUID()}.tmp`);
  try {
    const file = await open(temporary, "wx");
    try {
      await writeFile(file, contents);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
