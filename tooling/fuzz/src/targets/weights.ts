import { sizeOf } from "@melisma/tensor/backend";
import { findModelHeader, openWeights } from "@melisma/tensor/files";
import { decodeNpy } from "@melisma/tensor/npy";
import type { Dice } from "../dice.ts";
import { EDGES, editSafetensors, mutateBytes, mutateJson, overwrite } from "../mutate.ts";
import { ensure, fixtures, type Target } from "../target.ts";

const safetensors = fixtures("tensor", "files", /\.safetensors$/);
const checkpoints = fixtures("tensor", "files", /\.pt$/);
const arrays = fixtures("tensor", "npy", /\.npy$/);

async function readWeights(input: Uint8Array): Promise<void> {
  using file = await openWeights(input);
  findModelHeader(file);
  for (const [name, { shape }] of file.tensors) {
    // The fixtures hold these two to show that they are refused.
    if (name === "complex" || name === "huge") continue;
    ensure(
      (await file.read(name)).data.length === sizeOf(shape),
      "a tensor's length is not that of its shape",
    );
  }
}

const text = (value: string): string => `U${String.fromCharCode(value.length)}${value}`;
const integer = (value: number): string => `I${value}\n`;
const STORAGE = `(${text("storage")}ctorch\nFloatStorage\n${text("0")}${text("cpu")}K\x08NtQ`;
const OPCODES = [
  ..."( ) ] } t a e s u b 0 1 2 R N Q o \x85 \x86 \x87 \x81 \x88 \x94 q\0 h\0 K\x01 J\xff\xff\xff\xff".split(
    " ",
  ),
  ...["ccollections\nOrderedDict\n", "ctorch._utils\n_rebuild_parameter\n", text("_modules"), STORAGE],
];

/** A legacy checkpoint of one storage, around a pickle of arbitrary instructions and oddly strided tensors. */
function inventedCheckpoint(dice: Dice): Buffer {
  const size = () => integer(dice.oneIn(4) ? dice.pick(EDGES) : dice.below(3));
  const tensor = () => {
    const length = dice.below(4);
    const [shape, strides] = [0, 1].map(() => `(${Array.from({ length }, size).join("")}t`);
    return `ctorch._utils\n_rebuild_tensor_v2\n(${STORAGE}${size()}${shape}${strides}tR`;
  };
  const pieces = Array.from({ length: 1 + dice.below(6) }, () => {
    const piece = dice.oneIn(2) ? tensor() : dice.pick(OPCODES) + dice.pick(OPCODES);
    return dice.oneIn(3) ? piece.repeat(dice.repeats(piece.length)) : piece;
  });
  const magic = "\x80\x02\x8a\x0a\x6c\xfc\x9c\x46\xf9\x20\x6a\xa8\x50\x19.N.}.";
  const saved = `(${STORAGE}q\0${pieces.join("")}t.`;
  return Buffer.from(`${magic}${saved}(${text("0")}l.\x08${"\0".repeat(39)}`, "latin1");
}

function inventedNpy(dice: Dice): Buffer {
  const axis = `${dice.oneIn(3) ? dice.pick([...EDGES, "9".repeat(400)]) : dice.below(4)},`;
  const shape = `${dice.below(3)}, ${axis.repeat(dice.oneIn(3) ? dice.repeats(axis.length) : 1)}`;
  const type = dice.pick(["<f4", ">f8", "<f2", "|b1", ">i2", "<i8", "|u1", "<c8", "|O", "<U3", "<f16"]);
  const dict = `{'descr': '${type}', 'fortran_order': ${dice.pick(["True", "False"])}, 'shape': (${shape})}`;
  const bytes = Buffer.from(`\x93NUMPY\x02\0....${dict}${"\x01".repeat(200)}`, "latin1");
  bytes.writeUInt32LE(dict.length, 8);
  return bytes;
}

export const targets: Record<string, Target> = {
  safetensors: {
    cases: 1500,
    run: readWeights,
    generate(dice) {
      const file = dice.pick(safetensors);
      return dice.oneIn(4)
        ? mutateBytes(file, dice)
        : editSafetensors(file, (header) => mutateJson(header, dice));
    },
  },
  pytorch: {
    cases: 800,
    run: readWeights,
    generate(dice) {
      if (dice.oneIn(2)) return inventedCheckpoint(dice);
      const bytes = Buffer.from(dice.pick(checkpoints));
      if (dice.oneIn(3)) return mutateBytes(bytes, dice, OPCODES);
      // Edits of the same length leave a zip's offsets right.
      overwrite(dice.oneIn(2) ? bytes : bytes.subarray(Math.max(0, bytes.indexOf("PK\x01\x02"))), dice);
      return bytes;
    },
  },
  npy: {
    cases: 1500,
    generate: (dice) =>
      dice.oneIn(2) ? inventedNpy(dice) : mutateBytes(dice.pick(arrays), dice, [..."0129,()' "]),
    run(input) {
      const { data, shape } = decodeNpy(input);
      ensure(
        shape.every(Number.isSafeInteger) && data.length === sizeOf(shape),
        "the shape is not the data's",
      );
    },
  },
};
