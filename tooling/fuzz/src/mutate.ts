import type { Dice } from "./dice.ts";

/** Where counts and sizes tend to go wrong. */
export const EDGES: readonly number[] = [
  ...[0, 1, 2, 3, 7, 8, 16, 24, 33, 64, 127, 128, 255, 256, 1000, 1024, 4095, 32_767, 65_535, 65_536],
  ...[2 ** 20, 2 ** 24, 2 ** 28, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 2, 2 ** 32 - 1],
];

/** Half of all edits fall in the first or last bytes, where headers and directories are. */
function placeIn(length: number, dice: Dice): number {
  const near = dice.below(Math.min(length, 128));
  return dice.pick([near, near, near, length - 1 - near, ...Array(4).fill(dice.below(length))]);
}

/** Changes a few bytes or a whole number, and keeps the length. */
export function overwrite(bytes: Buffer, dice: Dice): void {
  const at = placeIn(bytes.length, dice);
  const width = Math.min(dice.pick([1, 2, 4]), bytes.length - at);
  const [kind, edge, random] = [dice.below(5), dice.pick(EDGES) % 256 ** width, dice.below(256)];
  if (bytes.length === 0) return;
  if (kind === 0) bytes[at] ^= 1 << (random & 7);
  else if (kind === 1) bytes[at] = random;
  else if (kind === 2) bytes.writeUIntLE(edge, at, width);
  else if (kind === 3) bytes.writeUIntBE(edge, at, width);
  else bytes.fill(random & 1 ? 255 : 0, at, Math.min(bytes.length, at + 1 + (random >> 5)));
}

/** A few overwrites, cuts and insertions of `words`, the format's own tokens; then perhaps a repetition. */
export function mutateBytes(original: Uint8Array, dice: Dice, words: readonly string[] = []): Buffer {
  let bytes = Buffer.from(original);
  const splice = (at: number, removed: number, added: Uint8Array) =>
    Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
  const word = () => Buffer.from(dice.pick(words), "latin1");
  for (let edits = 1 + dice.below(3); edits > 0; edits--) {
    const at = Math.max(0, placeIn(bytes.length, dice));
    const kind = dice.below(words.length > 0 ? 16 : 10);
    if (kind < 8) overwrite(bytes, dice);
    else if (kind === 8) bytes = splice(at, 1 + dice.below(16), Buffer.alloc(0));
    else if (kind === 9) bytes = bytes.subarray(0, at);
    else if (kind < 13) bytes = splice(at, 0, word());
    else word().copy(bytes, at);
  }
  if (!dice.oneIn(4)) return bytes;
  const at = Math.max(0, placeIn(bytes.length, dice));
  const own = bytes.subarray(at, at + 1 + dice.below(dice.pick([4, 64, 1000])));
  const piece = words.length > 0 && dice.oneIn(2) ? Buffer.concat([word(), word()]) : own;
  return splice(at, 0, Buffer.concat(Array(dice.repeats(piece.length)).fill(piece)));
}

const ODD_VALUES = [null, true, "", "1", "__proto__", [], [[]], [null], {}, -1, 0.5, 1e-300, 1e30, 2 ** 53];

function oddValue(old: unknown, dice: Dice): unknown {
  if (dice.oneIn(3)) return structuredClone(dice.pick(ODD_VALUES));
  if (typeof old === "number") return dice.pick([old + 1, old - 1, old * 2, old * 1000, dice.pick(EDGES)]);
  if (typeof old === "string") return old.repeat(dice.repeats(old.length));
  if (!Array.isArray(old)) return undefined;
  return dice.oneIn(2)
    ? old.slice(1)
    : Array(dice.repeats(JSON.stringify(old).length))
        .fill(old)
        .flat();
}

/** Replaces or removes one value somewhere in parsed JSON. */
export function mutateJson(root: object, dice: Dice): void {
  const owner = root as Record<string, unknown>;
  const key = dice.pick(Object.keys(owner)) ?? "extra";
  const value = owner[key];
  if (typeof value === "object" && value !== null && !dice.oneIn(4)) mutateJson(value, dice);
  else owner[key] = oddValue(value, dice);
}

/** Lets `edit` change a safetensors file's parsed header and its data. */
export function editSafetensors(
  file: Buffer,
  edit: (header: Record<string, Record<string, string>>, data: Buffer) => void,
): Buffer {
  const end = 8 + file.readUInt32LE(0);
  const header = JSON.parse(file.toString("utf8", 8, end));
  const data = Buffer.from(file.subarray(end));
  edit(header, data);
  const json = Buffer.from(JSON.stringify(header));
  const length = Buffer.alloc(8);
  length.writeUInt32LE(json.length);
  return Buffer.concat([length, json, data]);
}

/** Changes a model file's configuration, or now and then its tensors' descriptions or values. */
export function mutateModel(file: Buffer, dice: Dice): Buffer {
  return editSafetensors(file, (header, data) => {
    const kind = dice.below(8);
    if (kind === 0) return mutateJson(header, dice);
    // Ones in the top half of a float make it NaN.
    if (kind === 1)
      return void data.writeUInt16LE(dice.pick([0x7fff, 0x7f7f]), 4 * dice.below(data.length >> 2) + 2);
    const model = JSON.parse(header.__metadata__.melisma);
    mutateJson(dice.oneIn(20) ? model : model.config, dice);
    header.__metadata__.melisma = JSON.stringify(model);
  });
}
