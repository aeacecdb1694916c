// NumPy's .npy format: a magic string, a Python dict literal that describes the array, then its elements.
import type { Shape } from "./backend.ts";
import { decodeElements, ELEMENT_BYTES, type StoredType } from "./files/elements.ts";
import { formatShape, sizeOf } from "./view.ts";

/** Elements in row-major order. */
export interface NpyArray {
  readonly data: Float32Array | Int32Array;
  readonly shape: Shape;
}

const MAGIC = "\x93NUMPY";

const STORED_TYPES: Readonly<Record<string, StoredType | undefined>> = {
  f2: "float16",
  f4: "float32",
  f8: "float64",
  i1: "int8",
  i2: "int16",
  i4: "int32",
  i8: "int64",
  u1: "uint8",
  b1: "bool",
};

/**
 * What goes before the little-endian elements. Up to three axes it is always 128 bytes, so a file can be written
 * in pieces and its header replaced once the shape is known.
 */
export function encodeNpyHeader(shape: Shape, dtype: "float32" | "int32" = "float32"): Uint8Array {
  if (shape.length > 32 || !shape.every((size) => Number.isSafeInteger(size) && size >= 0)) {
    throw new RangeError(`shape must be up to 32 whole numbers from 0, but it is ${formatShape(shape)}.`);
  }
  const tuple = shape.length === 1 ? `(${shape[0]},)` : `(${shape.join(", ")})`;
  const dict = `{'descr': '${dtype === "int32" ? "<i4" : "<f4"}', 'fortran_order': False, 'shape': ${tuple}, }`;
  const length = Math.ceil((10 + dict.length + 1) / 128) * 128 - 10;
  const text = `${MAGIC}${String.fromCharCode(1, 0, length & 255, length >> 8)}${dict.padEnd(length - 1)}\n`;
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** A .npy file that `numpy.load` reads. */
export function encodeNpy({ data, shape }: NpyArray): Uint8Array {
  const kind = data?.[Symbol.toStringTag];
  if (kind !== "Float32Array" && kind !== "Int32Array") {
    throw new TypeError("data must be a Float32Array or an Int32Array: convert it with Float32Array.from.");
  }
  const header = encodeNpyHeader(shape, kind === "Int32Array" ? "int32" : "float32");
  if (sizeOf(shape) !== data.length) {
    throw new RangeError(
      `The shape ${formatShape(shape)} needs ${sizeOf(shape)} values, but data has ${data.length}.`,
    );
  }
  const bytes = new Uint8Array(header.length + data.byteLength);
  bytes.set(header);
  bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), header.length);
  return bytes;
}

function unreadable(cause: string): Error {
  return new Error(`The .npy file ${cause}.`);
}

function readHeader(bytes: Uint8Array): { dict: string; dataStart: number } {
  const start = String.fromCharCode(...bytes.subarray(0, MAGIC.length));
  if (start === "") throw unreadable("is empty");
  if (start.startsWith("PK"))
    throw unreadable("is a zip archive, such as .npz: save one array with numpy.save");
  if (start !== MAGIC) throw unreadable("does not start as a NumPy array does: save it with numpy.save");
  if (bytes.length < 12) throw unreadable("ends inside its header: save it again");
  const version = bytes[6];
  if (version < 1 || version > 3)
    throw unreadable(`has format version ${version}, and only 1 to 3 are known`);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const dictStart = version === 1 ? 10 : 12;
  const dataStart = dictStart + (version === 1 ? view.getUint16(8, true) : view.getUint32(8, true));
  if (dataStart > bytes.length) throw unreadable("ends inside its header: save it again");
  return { dict: new TextDecoder().decode(bytes.subarray(dictStart, dataStart)), dataStart };
}

/** Reorders elements that were stored with the first axis changing fastest. */
function toRowMajor(data: NpyArray["data"], shape: Shape): NpyArray["data"] {
  const ordered = data.slice();
  const strides = shape.map((_, axis) => sizeOf(shape.slice(0, axis)));
  for (let i = 0; i < data.length; i++) {
    let source = 0;
    for (let axis = shape.length - 1, rest = i; axis >= 0; axis--) {
      source += (rest % shape[axis]) * strides[axis];
      rest = Math.floor(rest / shape[axis]);
    }
    ordered[i] = data[source];
  }
  return ordered;
}

/** Reads floats of any width as float32, and integers and booleans as int32, in either byte order and axis order. */
export function decodeNpy(bytes: Uint8Array): NpyArray {
  const { dict, dataStart } = readHeader(bytes);
  const tuple = /["']shape["']\s*:\s*\(([\d\s,L]{0,1000})\)/.exec(dict)?.[1];
  const order = /["']fortran_order["']\s*:\s*(True|False)/.exec(dict)?.[1];
  if (tuple === undefined || !order) throw unreadable("has a damaged header: save it again");
  const [, byteOrder, code] = /["']descr["']\s*:\s*["']([<>|=]?)([A-Za-z]\d{0,9})/.exec(dict) ?? [];
  const dtype = STORED_TYPES[code];
  if (!dtype) {
    const type = code === "O" ? "Python objects" : code ? `elements of type ${code}` : "records";
    throw unreadable(`holds ${type}, which are not supported: save array.astype("float32")`);
  }
  const shape = (tuple.match(/\d+/g) ?? []).map(Number);
  const width = ELEMENT_BYTES[dtype];
  const byteLength = sizeOf(shape) * width;
  const stored = bytes.subarray(dataStart, dataStart + byteLength);
  if (stored.length !== byteLength) {
    throw unreadable(
      `is cut short: ${formatShape(shape)} needs ${byteLength} bytes, and it has ${stored.length}`,
    );
  }
  const littleEndian = byteOrder === ">" ? stored.map((_, i) => stored[i ^ (width - 1)]) : stored;
  let data: NpyArray["data"];
  try {
    data = decodeElements(littleEndian, dtype);
  } catch (error) {
    throw unreadable((error as Error).message);
  }
  return { data: order === "True" ? toRowMajor(data, shape) : data, shape };
}
