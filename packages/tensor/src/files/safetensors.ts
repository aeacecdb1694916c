// The layout: a 64-bit header length, a JSON header, then the tensors' bytes without gaps.
import { formatShape, sizeOf } from "../view.ts";
import { ELEMENT_BYTES, encodeElements, type Precision, type StoredType } from "./elements.ts";
import { type ByteSource, damaged, dataView, isCounts, isRecord, parseRecord, readRange } from "./source.ts";
import { type StoredTensor, type TensorData, WeightFile } from "./weight-file.ts";

const MAX_HEADER_BYTES = 100_000_000;
const METADATA = "__metadata__";

const CODES: Record<StoredType, string> = {
  float64: "F64",
  float32: "F32",
  float16: "F16",
  bfloat16: "BF16",
  int64: "I64",
  int32: "I32",
  int16: "I16",
  int8: "I8",
  uint8: "U8",
  bool: "BOOL",
};
const TYPES = new Map(Object.entries(CODES).map(([dtype, code]) => [code, dtype as StoredType]));

export async function openSafetensors(source: ByteSource): Promise<WeightFile> {
  const headerLength = Number(dataView(await readRange(source, 0, 8, "the header")).getBigUint64(0, true));
  if (headerLength > MAX_HEADER_BYTES) throw damaged(source, `the header claims ${headerLength} bytes`);
  const header = parseRecord(
    new TextDecoder().decode(await readRange(source, 8, headerLength, "the header")),
  );
  if (!header) throw damaged(source, "the header is not a JSON object");

  const start = 8 + headerLength;
  const tensors = new Map<string, StoredTensor>();
  const spans: { name: string; begin: number; end: number }[] = [];
  for (const [name, entry] of Object.entries(header)) {
    if (name === METADATA) continue;
    const { dtype: code, shape, data_offsets: offsets } = isRecord(entry) ? entry : ({} as typeof header);
    if (typeof code !== "string" || !isCounts(shape) || !isCounts(offsets) || offsets.length !== 2) {
      throw damaged(source, `tensor "${name}" lacks a valid type, shape or position`);
    }
    const [begin, end] = offsets;
    const dtype = TYPES.get(code);
    const what = `tensor "${name}" of shape ${formatShape(shape)}`;
    const needed = dtype ? sizeOf(shape) * ELEMENT_BYTES[dtype] : Math.abs(end - begin);
    if (needed !== end - begin) throw damaged(source, `${what} needs ${needed} bytes but has ${end - begin}`);
    if (start + end > source.size) {
      throw damaged(source, `${what} should end at byte ${start + end} of only ${source.size}`);
    }
    spans.push({ name, begin, end });
    tensors.set(name, {
      dtype: dtype ?? code.toUpperCase(),
      shape,
      bytes: () => readRange(source, start + begin, needed, what),
    });
  }
  // Overlaps would let a small file stand for any amount of memory.
  spans.sort((a, b) => a.begin - b.begin || a.end - b.end);
  const overlapping = spans.find((span, i) => i > 0 && span.begin < spans[i - 1].end);
  if (overlapping) throw damaged(source, `tensor "${overlapping.name}" overlaps another`);

  const metadata = new Map(Object.entries(isRecord(header[METADATA]) ? header[METADATA] : {}));
  return new WeightFile(source.name, tensors, metadata, () => source.close?.());
}

export type NamedTensors = Readonly<Record<string, TensorData>>;

export interface SafetensorsOptions {
  readonly metadata?: Readonly<Record<string, string>>;
  /** How floats are stored, for all tensors or for each. By default, as they are given. */
  readonly precision?: Precision | ((name: string, tensor: TensorData) => Precision);
}

function storedType(name: string, tensor: TensorData, { precision }: SafetensorsOptions): StoredType {
  const { data, shape } = tensor;
  if (!(data instanceof Float32Array || data instanceof Int32Array || data instanceof Float64Array)) {
    throw new TypeError(
      `Tensor "${name}" must be { shape, data }, with a Float32Array or Int32Array as data.`,
    );
  }
  if (!isCounts(shape) || data.length !== sizeOf(shape)) {
    throw new RangeError(
      `Tensor "${name}" has ${data.length} values, which is not shape ${formatShape(shape)}.`,
    );
  }
  if (data instanceof Int32Array) return "int32";
  const chosen = typeof precision === "function" ? precision(name, tensor) : precision;
  if (chosen === undefined) return data instanceof Float64Array ? "float64" : "float32";
  if (!["float32", "float16", "bfloat16"].includes(chosen)) {
    throw new RangeError(`precision must be "float32", "float16" or "bfloat16", but got "${chosen}".`);
  }
  return chosen;
}

/** A safetensors file piece by piece: the header, then each tensor. */
export function* safetensorsChunks(
  tensors: NamedTensors,
  options: SafetensorsOptions = {},
): Generator<Uint8Array> {
  if (Object.hasOwn(tensors, METADATA)) throw new RangeError(`A tensor cannot be named "${METADATA}".`);
  // Wide elements go first, which keeps every tensor aligned.
  const entries = Object.entries(tensors)
    .map(([name, tensor]) => ({ name, tensor, dtype: storedType(name, tensor, options) }))
    .sort((a, b) => ELEMENT_BYTES[b.dtype] - ELEMENT_BYTES[a.dtype]);

  const header: [string, unknown][] = options.metadata ? [[METADATA, options.metadata]] : [];
  let end = 0;
  for (const { name, tensor, dtype } of entries) {
    const begin = end;
    end += tensor.data.length * ELEMENT_BYTES[dtype];
    header.push([name, { dtype: CODES[dtype], shape: tensor.shape, data_offsets: [begin, end] }]);
  }
  const json = new TextEncoder().encode(JSON.stringify(Object.fromEntries(header)));
  if (json.length > MAX_HEADER_BYTES - 8) {
    throw new RangeError(`The header takes ${json.length} bytes, and safetensors allows 100 MB.`);
  }
  const head = new Uint8Array(8 + Math.ceil(json.length / 8) * 8).fill(" ".charCodeAt(0));
  dataView(head).setBigUint64(0, BigInt(head.length - 8), true);
  head.set(json, 8);
  yield head;

  for (const { name, tensor, dtype } of entries) {
    const { data } = tensor;
    try {
      yield encodeElements(
        dtype === "float32" && data instanceof Float64Array ? new Float32Array(data) : data,
        dtype,
      );
    } catch (cause) {
      throw cause instanceof RangeError ? new RangeError(`Tensor "${name}" ${cause.message}.`) : cause;
    }
  }
}

/** The bytes of a safetensors file. */
export function encodeSafetensors(
  tensors: NamedTensors,
  options?: SafetensorsOptions,
): Uint8Array<ArrayBuffer> {
  const chunks = [...safetensorsChunks(tensors, options)];
  const bytes = new Uint8Array(chunks.reduce((total, chunk) => total + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
