import { openShardedWeights, openWeights, WeightFileError } from "@melisma/tensor/files";
import type { Folder, Place } from "./folder.ts";

/** Undefined if the server has no such file. */
async function download(address: string, signal?: AbortSignal): Promise<Response | undefined> {
  const name = address.slice(0, 200);
  const response = await fetch(address, { signal }).catch((cause) => {
    signal?.throwIfAborted();
    throw new WeightFileError(name, "it cannot be fetched; check the address and the connection.", { cause });
  });
  // A development server answers every unknown address with its front page.
  if (
    response.status === 404 ||
    (response.ok && response.headers.get("content-type")?.includes("text/html"))
  ) {
    await response.body?.cancel();
    return undefined;
  }
  if (response.ok) return response;
  throw new WeightFileError(name, `the server answered ${response.status}; check the address.`);
}

function folderAt(name: string, addressOf: (file: string) => string, signal?: AbortSignal): Folder {
  const text = async (file: string) => (await download(addressOf(file), signal))?.text();
  // A browser may keep a blob on disk, and it can be larger than an ArrayBuffer.
  const blob = async (file: string) => (await download(addressOf(file), signal))?.blob();
  return {
    name,
    text,
    async weights(file) {
      const shown = addressOf(file).slice(0, 200);
      if (!file.endsWith(".json")) {
        const bytes = await blob(file);
        return bytes && openWeights(bytes, shown);
      }
      const index = await text(file);
      if (index === undefined) return undefined;
      const shard = async (shardName: string) => {
        const bytes = await blob(encodeURIComponent(shardName));
        if (!bytes) throw new WeightFileError(shown, `its shard ${shardName} is not on the server.`);
        return bytes;
      };
      return openShardedWeights(index, shard, shown);
    },
  };
}

/** An address is a file's if it ends as weight files and config.json do, and otherwise a folder's. */
export async function locate(location: string | URL, signal?: AbortSignal): Promise<Place> {
  const address = String(location);
  if (/^(data|blob):/i.test(address)) {
    return { folder: folderAt(address.slice(0, 40), () => address, signal), file: "weights" };
  }
  const [, path, query] = /^([^?#]*)(.*)$/s.exec(address) ?? [];
  const file = /[^/]+\.(safetensors|bin|pt|pth|th|json)$/i.exec(path)?.[0];
  const base = file ? path.slice(0, -file.length) : path.replace(/\/?$/, "/");
  return { folder: folderAt(base, (name) => base + name + query, signal), file };
}
