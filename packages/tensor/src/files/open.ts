import { openLegacyCheckpoint, openZipCheckpoint } from "./pytorch.ts";
import { openSafetensors } from "./safetensors.ts";
import {
  type ByteSource,
  byteSource,
  isRecord,
  parseRecord,
  readRange,
  WeightFileError,
  type WeightSource,
} from "./source.ts";
import { type StoredTensor, WeightFile } from "./weight-file.ts";

/** The pickled number with which a legacy checkpoint starts. */
const LEGACY_MAGIC = "\x8a\x0a\x6c\xfc\x9c\x46\xf9\x20\x6a\xa8\x50\x19";

function diagnose(start: string): string {
  if (start === "") return "it is empty; copy it again.";
  if (start.startsWith("version https://git-lfs")) {
    return "it is a Git LFS pointer, not the weights; fetch them with `git lfs pull`.";
  }
  if (/^\s*<(!doctype|html)/i.test(start)) return "it is a web page, not the weights; check the address.";
  return "it is neither a safetensors file nor a PyTorch checkpoint.";
}

async function openByContent(source: ByteSource): Promise<WeightFile> {
  const start = String.fromCharCode(...(await readRange(source, 0, Math.min(source.size, 32), "the header")));
  if (start.slice(4, 9) === "\0\0\0\0{") return openSafetensors(source);
  if (start.startsWith("PK\x03\x04")) return openZipCheckpoint(source);
  if (start.startsWith("\x80") && start.includes(LEGACY_MAGIC)) return openLegacyCheckpoint(source);
  throw new WeightFileError(source.name, diagnose(start));
}

/**
 * Opens a safetensors file or a PyTorch checkpoint, told apart by content. Nothing in the file is executed.
 * Disposing of the result closes the source, as does a failure to open it.
 *
 * @param name What error messages call bytes or a `Blob`.
 */
export async function openWeights(source: WeightSource, name?: string): Promise<WeightFile> {
  const bytes = byteSource(source, name);
  try {
    return await openByContent(bytes);
  } catch (error) {
    bytes.close?.();
    throw error;
  }
}

/**
 * Opens the shards that a `*.index.json` file lists, as one file.
 *
 * @param index The text of that file.
 * @param openShard Gives a shard by its file name, which never has a folder in it.
 */
export async function openShardedWeights(
  index: string,
  openShard: (fileName: string) => WeightSource | Promise<WeightSource>,
  name = "The shard index",
): Promise<WeightFile> {
  const map = parseRecord(index.replace(/^\uFEFF/, ""))?.weight_map;
  if (!isRecord(map)) throw new WeightFileError(name, 'it has no "weight_map"; give the *.index.json file.');
  const shards = new Map<string, WeightFile>();
  const close = (): void => {
    for (const shard of shards.values()) shard.dispose();
  };
  try {
    const tensors = new Map<string, StoredTensor>();
    for (const [tensor, fileName] of Object.entries(map)) {
      if (
        typeof fileName !== "string" ||
        !/^[^/\\:\0]*[^/\\:\0.]$/.test(fileName.slice(0, 256)) ||
        fileName.length > 255
      ) {
        throw new WeightFileError(name, `the shard of tensor "${tensor}" must be a file in the same folder.`);
      }
      const shard = shards.get(fileName) ?? (await openWeights(await openShard(fileName), fileName));
      shards.set(fileName, shard);
      tensors.set(tensor, shard.find(tensor));
    }
    return new WeightFile(
      name,
      tensors,
      new Map([...shards.values()].flatMap((shard) => [...shard.metadata])),
      close,
    );
  } catch (error) {
    close();
    throw error;
  }
}
