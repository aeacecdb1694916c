// Files of `torch.save`: a pickle in which tensors are strided views of storages that lie elsewhere in the file.
import type { Shape } from "../backend.ts";
import { denseStrides, formatShape, sizeOf } from "../view.ts";
import { ELEMENT_BYTES, isStoredType } from "./elements.ts";
import { PickleError, PythonName, PythonObject, type Unpickled, unpickle } from "./pickle.ts";
import { checkpointValues } from "./pytorch-values.ts";
import {
  type ByteSource,
  damaged,
  dataView,
  isCount,
  isCounts,
  readRange,
  WeightFileError,
} from "./source.ts";
import { type StoredTensor, WeightFile } from "./weight-file.ts";
import { readZipEntries, type ZipEntry } from "./zip.ts";

const MAX_PICKLE_BYTES = 256 << 20;
/** How far a broadcast tensor may outgrow the bytes behind it. */
const MAX_BROADCAST_ELEMENTS = 1 << 24;

const STORAGE_TYPES = new Map<string, readonly [dtype: string, elementBytes: number]>([
  ["Double", ["float64", 8]],
  ["Float", ["float32", 4]],
  ["Half", ["float16", 2]],
  ["BFloat16", ["bfloat16", 2]],
  ["Long", ["int64", 8]],
  ["Int", ["int32", 4]],
  ["Short", ["int16", 2]],
  ["Char", ["int8", 1]],
  ["Byte", ["uint8", 1]],
  ["Bool", ["bool", 1]],
  ["ComplexFloat", ["complex64", 8]],
  ["ComplexDouble", ["complex128", 16]],
  ["QInt32", ["qint32", 4]],
]);

interface StorageReference {
  readonly key: string;
  readonly dtype: string;
  readonly elementBytes: number;
  /** In elements. PyTorch 0.3 saved storages that were views of others. */
  readonly offset: number;
}

/** From ("storage", type, key, device, length, view). */
function storageReference(value: unknown): StorageReference | undefined {
  if (!(value instanceof PythonObject) || value.callee !== "persistent") return undefined;
  const [tag, type, key, , , view] = value.args;
  if (tag !== "storage" || !(type instanceof PythonName) || typeof key !== "string") return undefined;
  const name = type.path.slice(type.path.lastIndexOf(".") + 1).replace("Storage", "");
  const [dtype, elementBytes] = STORAGE_TYPES.get(name) ?? [type.path, 1];
  return { key, dtype, elementBytes, offset: Array.isArray(view) && isCount(view[1]) ? view[1] : 0 };
}

/** Copies strided elements of `width` bytes into row-major order. */
function compact(bytes: Uint8Array, shape: Shape, strides: readonly number[], width: number): Uint8Array {
  const out = new Uint8Array(sizeOf(shape) * width);
  const index = shape.map(() => 0);
  for (let to = 0, from = 0; to < out.length; ) {
    for (let byte = 0; byte < width; byte++) out[to++] = bytes[from * width + byte];
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      from += strides[axis];
      if (++index[axis] < shape[axis]) break;
      from -= strides[axis] * shape[axis];
      index[axis] = 0;
    }
  }
  return out;
}

type FindStorage = (key: string) => ZipEntry | undefined;

function storedTensor(
  source: ByteSource,
  name: string,
  args: readonly unknown[],
  find: FindStorage,
): StoredTensor {
  const [reference, offset, shape, strides, , , explicitType] = args;
  const storage = storageReference(reference);
  if (
    !storage ||
    !isCount(offset) ||
    !isCounts(shape) ||
    !isCounts(strides) ||
    strides.length !== shape.length
  ) {
    throw damaged(source, `tensor "${name}" lacks a valid storage, shape or strides`);
  }
  const what = `tensor "${name}" of shape ${formatShape(shape)}`;
  const entry = find(storage.key);
  if (!entry) throw damaged(source, `the data of ${what} is missing`);
  const dtype = explicitType instanceof PythonName ? explicitType.path.replace("torch.", "") : storage.dtype;
  const width = isStoredType(dtype) ? ELEMENT_BYTES[dtype] : storage.elementBytes;
  const count = sizeOf(shape);
  const span = count && shape.reduce((last, length, axis) => last + (length - 1) * strides[axis], 1);
  const start = count && (storage.offset + offset) * width;
  if (!isCount(count) || start + span * width > entry.size) {
    throw damaged(source, `${what} needs ${start + span * width} bytes but has ${entry.size}`);
  }
  const dense = denseStrides(shape).every((stride, axis) => shape[axis] === 1 || stride === strides[axis]);
  return {
    dtype,
    shape,
    async bytes() {
      if (count > Math.max(span, MAX_BROADCAST_ELEMENTS)) {
        throw new WeightFileError(source.name, `${what} repeats only ${span} values; save it contiguous.`);
      }
      const bytes = await readRange(await entry.open(), start, span * width, what);
      return dense ? bytes : compact(bytes, shape, strides, width);
    },
  };
}

function weightFile(source: ByteSource, root: unknown, find: FindStorage): WeightFile {
  const values = checkpointValues(root);
  const tensors = new Map<string, StoredTensor>();
  for (const [name, args] of values.tensors) tensors.set(name, storedTensor(source, name, args, find));
  return new WeightFile(source.name, tensors, values.metadata, () => source.close?.());
}

function explain(source: ByteSource, error: unknown): unknown {
  return error instanceof PickleError
    ? damaged(source, `its index cannot be read, as ${error.message}`)
    : error;
}

function bigEndian(source: ByteSource): WeightFileError {
  return new WeightFileError(source.name, "it is big-endian; save it again on a little-endian machine.");
}

async function readWhole(entry: ZipEntry, source: ByteSource): Promise<Uint8Array> {
  if (entry.size > MAX_PICKLE_BYTES) {
    throw new WeightFileError(
      source.name,
      "it holds over 256 MB besides its tensors; save only the state dict.",
    );
  }
  return (await entry.open()).read(0, entry.size);
}

/** The format since PyTorch 1.6: FOLDER/data.pkl, and each storage as FOLDER/data/KEY. */
export async function openZipCheckpoint(source: ByteSource): Promise<WeightFile> {
  const entries = await readZipEntries(source);
  const index = [...entries].find(([name]) => /^([^/]*\/)?data\.pkl$/.test(name));
  if (!index) {
    throw new WeightFileError(source.name, "it is a zip archive but no PyTorch checkpoint; unpack it first.");
  }
  const folder = index[0].slice(0, -"data.pkl".length);
  const order = entries.get(`${folder}byteorder`);
  if (order && new TextDecoder().decode(await readWhole(order, source)) === "big") throw bigEndian(source);
  try {
    const { value } = unpickle(await readWhole(index[1], source));
    return weightFile(source, value, (key) => entries.get(`${folder}data/${key}`));
  } catch (error) {
    throw explain(source, error);
  }
}

/** A magic number, a version, facts about the system, the saved object, and the order of the storages. */
async function readLegacyPickles(source: ByteSource): Promise<Unpickled[]> {
  // Nothing says where the pickles end, so read more until they fit.
  for (let length = 1 << 20; ; length *= 4) {
    const bytes = await readRange(source, 0, Math.min(length, source.size), "the index");
    try {
      const pickles: Unpickled[] = [];
      while (pickles.length < 5) pickles.push(unpickle(bytes, pickles.at(-1)?.end));
      return pickles;
    } catch (error) {
      const needsMore = error instanceof PickleError && error.truncated;
      if (!needsMore || length >= Math.min(source.size, MAX_PICKLE_BYTES)) throw explain(source, error);
    }
  }
}

/** The older format: five pickles, then each storage after its element count. */
export async function openLegacyCheckpoint(source: ByteSource): Promise<WeightFile> {
  const [, , system, saved, keys] = await readLegacyPickles(source);
  if (checkpointValues(system.value).metadata.get("little_endian") === false) throw bigEndian(source);
  const references = new Map(saved.references.map(storageReference).map((found) => [found?.key, found]));
  const storages = new Map<string, ZipEntry>();
  let position = keys.end;
  for (const key of Array.isArray(keys.value) ? keys.value : []) {
    const reference = references.get(key);
    if (!reference) throw damaged(source, "it lists a storage that no tensor uses");
    if (position + 8 > source.size) break;
    const count = Number(dataView(await readRange(source, position, 8, "a storage")).getBigUint64(0, true));
    const start = position + 8;
    position = start + count * reference.elementBytes;
    // A short storage is reported by the tensor that needs it.
    const size = Math.min(position, source.size) - start;
    const storage: ByteSource = {
      name: source.name,
      size,
      read: (at, length) => source.read(start + at, length),
    };
    storages.set(key, { size, open: async () => storage });
  }
  return weightFile(source, saved.value, (key) => storages.get(key));
}
