import {
  type DType,
  formatShape,
  isDense,
  type Shape,
  type Storage,
  sameShape,
  sizeOf,
  type TypedArray,
  type View,
} from "@melisma/tensor/backend";

const ARRAY_TYPES = { float32: Float32Array, int32: Int32Array, float64: Float64Array };
const MAX_AXES = 8;

/** Which dtypes a kernel accepts for a view. */
export type Accepted = DType | "float" | "any";

export class CpuStorage implements Storage {
  readonly dtype: DType;
  readonly length: number;
  /** Undefined once freed. */
  array: TypedArray | undefined;

  constructor(dtype: DType, length: number) {
    if (!Object.hasOwn(ARRAY_TYPES, dtype)) throw new TypeError(`There is no dtype "${dtype}".`);
    if (!Number.isInteger(length) || length < 0) throw new RangeError(`Cannot allocate ${length} elements.`);
    this.dtype = dtype;
    this.length = length;
    this.array = new ARRAY_TYPES[dtype](length);
  }
}

export function arrayOf(storage: Storage): TypedArray {
  if (!(storage instanceof CpuStorage)) throw new TypeError("This storage belongs to another back end.");
  if (!storage.array) throw new Error("This storage has been freed.");
  return storage.array;
}

/** The elements `offset` to `offset + length` of a storage, sharing its memory. */
export function span(storage: Storage, offset: number, length: number): TypedArray {
  const array = arrayOf(storage);
  const whole = Number.isInteger(offset) && Number.isInteger(length);
  if (!whole || offset < 0 || length < 0 || offset + length > array.length) {
    throw new RangeError(
      `${length} elements from ${offset} are out of bounds in a storage of ${array.length}.`,
    );
  }
  return array.subarray(offset, offset + length);
}

/** The view's shape, once it is known to have this many axes. */
export function axesOf(view: View, count: number): Shape {
  if (view.shape.length !== count) {
    throw new RangeError(`Expected a view of ${count} axes, but got ${formatShape(view.shape)}.`);
  }
  return view.shape;
}

export function requireAtLeast(name: string, minimum: number, ...values: number[]): void {
  if (values.every((value) => Number.isInteger(value) && value >= minimum)) return;
  throw new RangeError(`${name} must be whole and at least ${minimum}, but got ${values.join(", ")}.`);
}

/** The whole array behind a strided view, after checking the view's shape, dtype and bounds. */
export function strided(view: View, shape: Shape, accepted: Accepted = "float"): TypedArray {
  const array = arrayOf(view.storage);
  const { dtype } = view.storage;
  if (accepted === "float" ? dtype === "int32" : accepted !== "any" && dtype !== accepted) {
    throw new TypeError(`Expected a ${accepted} view, but got ${dtype}.`);
  }
  if (!sameShape(view.shape, shape)) {
    throw new RangeError(`Expected a view of ${formatShape(shape)}, but got ${formatShape(view.shape)}.`);
  }
  if (shape.length > MAX_AXES || view.strides.length !== shape.length) {
    throw new RangeError(`A view has at most ${MAX_AXES} axes, with one stride for each.`);
  }
  requireAtLeast("A view's sizes", 0, ...shape);
  if (sizeOf(shape) === 0) return array;

  let first = view.offset;
  let last = view.offset;
  for (let axis = 0; axis < shape.length; axis++) {
    const reach = (shape[axis] - 1) * view.strides[axis];
    if (reach < 0) first += reach;
    else last += reach;
  }
  if (
    !Number.isInteger(first) ||
    !view.strides.every(Number.isInteger) ||
    first < 0 ||
    last >= array.length
  ) {
    throw new RangeError(
      `A view of elements ${first} to ${last} is out of bounds in a storage of ${array.length}.`,
    );
  }
  return array;
}

/** The elements of a dense view, sharing its memory and indexed from zero. */
export function dense(view: View, shape: Shape, accepted: Accepted = "float"): TypedArray {
  const array = strided(view, shape, accepted);
  if (!isDense(view))
    throw new RangeError(`Expected a dense view, but its strides are ${formatShape(view.strides)}.`);
  return array.subarray(view.offset, view.offset + sizeOf(shape));
}

/** Gives each row of a "rows" view, sharing its memory. */
export function rows(view: View, count: number, length: number): (row: number) => TypedArray {
  const array = strided(view, [count, length]);
  if (count > 0 && length > 1 && view.strides[1] !== 1) {
    throw new RangeError(`Expected rows with stride 1, but got ${view.strides[1]}.`);
  }
  return (row) => {
    const start = view.offset + row * view.strides[0];
    return array.subarray(start, start + length);
  };
}
