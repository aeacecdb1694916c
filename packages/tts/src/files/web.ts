import { openWeights, type WeightFile, WeightFileError } from "@melisma/tensor/files";

export async function openLocation(
  location: string | URL,
  signal?: AbortSignal,
  _usualName?: RegExp,
): Promise<WeightFile> {
  const name = String(location).slice(0, 200);
  const response = await fetch(location, { signal }).catch((cause) => {
    signal?.throwIfAborted();
    throw new WeightFileError(name, "it cannot be fetched; check the address and the connection.", { cause });
  });
  if (!response.ok)
    throw new WeightFileError(name, `the server answered ${response.status}; check the address.`);
  return openWeights(await response.arrayBuffer(), name);
}

/** Only the address that was given is ever fetched. */
export async function readBeside(_location: string | URL, _name: string): Promise<string | undefined> {
  return undefined;
}
