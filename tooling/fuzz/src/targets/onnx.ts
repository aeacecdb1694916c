import { type OnnxRuntime, openOnnx } from "@melisma/onnx";
import type { Dice } from "../dice.ts";
import { EDGES, mutateBytes } from "../mutate.ts";
import { fixtures, type Target } from "../target.ts";

const models = [...fixtures("onnx", ".", /\.onnx$/), ...fixtures("tts", "onnx", /\.onnx$/)];

/** It takes whatever it is given: what is tested is our reading and rewriting before that. */
const runtime = {
  env: { versions: { node: "none" } },
  InferenceSession: { create: async () => ({ release: async () => {} }) },
} as unknown as OnnxRuntime;

function varint(value: number): Buffer {
  return value < 128
    ? Buffer.of(value)
    : Buffer.concat([Buffer.of(128 + (value % 128)), varint(Math.floor(value / 128))]);
}

interface Field {
  readonly key: number;
  readonly whole: Buffer;
  readonly content: Buffer;
}

/** Undefined if the bytes are not a protobuf message. */
function fieldsOf(bytes: Buffer): Field[] | undefined {
  const fields: Field[] = [];
  let at = 0;
  const read = (): number => (bytes[at++] >= 128 ? bytes[at - 1] - 128 + 128 * read() : bytes[at - 1]);
  while (at < bytes.length) {
    const [start, key] = [at, read()];
    if (key < 8 || ![0, 2, 5].includes(key & 7)) return undefined;
    const value = (key & 7) === 5 ? 4 : read();
    const length = (key & 7) === 0 ? 0 : value;
    at += length;
    fields.push({ key, whole: bytes.subarray(start, at), content: bytes.subarray(at - length, at) });
  }
  return at === bytes.length && fields.length > 0 ? fields : undefined;
}

const nested = (key: number, content: Buffer): Buffer =>
  Buffer.concat([varint(key | 2), varint(content.length), content]);

/** Changes one field at any depth, and keeps the lengths around it right. */
function mutateMessage(bytes: Buffer, dice: Dice): Buffer {
  const fields = fieldsOf(bytes);
  if (!fields) return mutateBytes(bytes, dice);
  const [one, other] = [dice.pick(fields), dice.pick(fields)];
  const chosen = one.whole.length > other.whole.length ? one : other;
  const key = chosen.key & ~7;
  const change = dice.pick([
    ...Array(chosen.content.length > 0 ? 12 : 1).fill(() => nested(key, mutateMessage(chosen.content, dice))),
    () => Buffer.alloc(0),
    () => Buffer.concat([varint(key), varint(dice.pick([...EDGES, 2 ** 53, 2 ** 63]))]),
    () => Buffer.concat([varint(key | 5), Buffer.from(Float32Array.of(dice.pick([0.5, Number.NaN])).buffer)]),
    () => Buffer.concat(Array(dice.repeats(chosen.whole.length)).fill(chosen.whole)),
  ]);
  return Buffer.concat(fields.map((field) => (field === chosen ? change() : field.whole)));
}

export const targets: Record<string, Target> = {
  onnx: {
    cases: 400,
    generate: (dice) => (dice.oneIn(5) ? mutateBytes : mutateMessage)(dice.pick(models), dice),
    async run(input) {
      const file = await openOnnx(input);
      await (await file.createSession({ runtime, planarConvolutions: true })).dispose();
    },
  },
};
