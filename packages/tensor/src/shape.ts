import type { Shape, View } from "./backend.ts";
import { denseStrides, formatShape, isDense, sameShape, sizeOf } from "./view.ts";

const MAX_AXES = 8;

export function requireInteger(name: string, value: number, minimum: number = -Infinity): void {
  if (Number.isInteger(value) && value >= minimum) return;
  const limit = minimum === -Infinity ? "" : ` of at least ${minimum}`;
  throw new RangeError(`${name} must be a whole number${limit}, but got ${value}.`);
}

export function requireValidShape(shape: Shape): void {
  if (Array.isArray(shape) && shape.length <= MAX_AXES && shape.every((n) => Number.isInteger(n) && n >= 0))
    return;
  const received = Array.isArray(shape) ? formatShape(shape) : String(shape);
  throw new RangeError(
    `A shape is an array of at most ${MAX_AXES} whole sizes, none negative, but got ${received}.`,
  );
}

export function requireShape(name: string, view: View | undefined, shape: Shape): void {
  if (!view || sameShape(view.shape, shape)) return;
  throw new RangeError(`${name} must have shape ${formatShape(shape)}, but has ${formatShape(view.shape)}.`);
}

/** Negative axes count from the end. `extra` is the number of axes about to be added. */
export function resolveAxis(axis: number, shape: Shape, extra = 0): number {
  const rank = shape.length + extra;
  if (Number.isInteger(axis) && axis >= -rank && axis < rank) return axis < 0 ? axis + rank : axis;
  throw new RangeError(`There is no axis ${axis} in a tensor of shape ${formatShape(shape)}.`);
}

export function replaced(values: readonly number[], axis: number, value: number): number[] {
  const copy = values.slice();
  copy[axis] = value;
  return copy;
}

/** `values` with `count` of them, from `axis`, exchanged for `others`. */
export function spliced(
  values: readonly number[],
  axis: number,
  count: number,
  ...others: number[]
): number[] {
  const copy = values.slice();
  copy.splice(axis, count, ...others);
  return copy;
}

/** [outer, length, inner], where the middle stands for the axes `first` to `last`. */
export function around(shape: Shape, first: number, last: number = first): [number, number, number] {
  const sizes: [number, number, number] = [1, 1, 1];
  for (let axis = 0; axis < shape.length; axis++)
    sizes[axis < first ? 0 : axis > last ? 2 : 1] *= shape[axis];
  return sizes;
}

/** `wanted`, with its one -1 replaced so that it holds as many elements as `current`. */
export function inferShape(wanted: Shape, current: Shape): Shape {
  const size = sizeOf(current);
  const free = wanted.indexOf(-1);
  const shape = free < 0 ? wanted.slice() : replaced(wanted, free, Math.abs(size / sizeOf(wanted)));
  if (sizeOf(shape) !== size || shape.some((n) => !Number.isInteger(n) || n < 0)) {
    throw new RangeError(`Cannot reshape ${formatShape(current)} to ${formatShape(wanted)}.`);
  }
  return shape;
}

export function broadcastShapes(a: Shape, b: Shape): Shape {
  if (sameShape(a, b)) return a;
  const [longer, shorter] = a.length >= b.length ? [a, b] : [b, a];
  const shape = longer.slice();
  for (let i = 0, axis = longer.length - shorter.length; i < shorter.length; i++, axis++) {
    if (shape[axis] === 1) shape[axis] = shorter[i];
    else if (shorter[i] !== 1 && shorter[i] !== shape[axis]) {
      throw new RangeError(`Shapes ${formatShape(a)} and ${formatShape(b)} do not broadcast.`);
    }
  }
  return shape;
}

export function broadcastStrides(view: View, shape: Shape): number[] {
  const added = shape.length - view.shape.length;
  if (added < 0 || view.shape.some((n, axis) => n !== 1 && n !== shape[axis + added])) {
    throw new RangeError(`Cannot broadcast ${formatShape(view.shape)} to ${formatShape(shape)}.`);
  }
  return shape.map((n, axis) =>
    axis >= added && view.shape[axis - added] === n ? view.strides[axis - added] : 0,
  );
}

export function broadcastView(view: View, shape: Shape): View {
  if (sameShape(view.shape, shape)) return view;
  return { storage: view.storage, offset: view.offset, shape, strides: broadcastStrides(view, shape) };
}

/** The strides that show the same elements in another shape, or undefined if only a copy can. */
export function reshapedStrides(view: View, shape: Shape): number[] | undefined {
  const strides = denseStrides(shape);
  if (isDense(view)) return strides;
  // From the last axis back, each new axis is cut from a run of evenly spaced elements.
  let source = view.shape.length - 1;
  let run = 1;
  let step = 1;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    for (; run % shape[axis] !== 0; source--) {
      if (view.shape[source] === 1) continue;
      if (run === 1) step = view.strides[source];
      else if (view.strides[source] !== step * run) return undefined;
      run *= view.shape[source];
    }
    strides[axis] = step;
    step *= shape[axis];
    run /= shape[axis];
  }
  return strides;
}
