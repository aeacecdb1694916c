import type { Shape, View } from "@melisma/tensor/backend";

/** Part of an axis. */
export interface Range {
  readonly start: number;
  readonly length: number;
}

/** The view with its leading axes cut to these ranges; `undefined` leaves an axis whole. */
export function part(view: View, ...ranges: (Range | undefined)[]): View {
  const { storage, strides } = view;
  let { offset } = view;
  const shape = view.shape.map((size, axis) => {
    offset += (ranges[axis]?.start ?? 0) * strides[axis];
    return ranges[axis]?.length ?? size;
  });
  return { storage, offset, shape, strides };
}

/** The view broadcast to `shape`, in which its own axes become `axes`. */
export function spread(view: View, shape: Shape, ...axes: number[]): View {
  const strides = shape.map((_, axis) => view.strides[axes.indexOf(axis)] ?? 0);
  return { storage: view.storage, offset: view.offset, shape, strides };
}

/** The first and last place in its storage of a view that is not empty. */
export function reachOf({ offset, shape, strides }: View): [number, number] {
  const ends: [number, number] = [offset, offset];
  for (let axis = 0; axis < shape.length; axis++) {
    ends[strides[axis] < 0 ? 0 : 1] += (shape[axis] - 1) * strides[axis];
  }
  return ends;
}

/** The shape without what broadcasting repeats. */
export function storedShape({ shape, strides }: View): Shape {
  return shape.map((size, axis) => (strides[axis] === 0 ? Math.min(size, 1) : size));
}

/** Along one axis, window `o` covers `extent` inputs from `o * stride - padding`. */
export interface Sliding {
  readonly stride: number;
  readonly padding: number;
  readonly extent: number;
}

/** A range, with the padding that makes the two ranges a problem of their own. It may be negative. */
export type PaddedRange = Range & { readonly padding: number };

function clipped(first: number, end: number, size: number): Range {
  const start = Math.min(Math.max(first, 0), size);
  return { start, length: Math.max(Math.min(end, size) - start, 0) };
}

/** Which of `size` inputs lie under these windows. */
export function inputsUnder(windows: Range, { stride, padding, extent }: Sliding, size: number): PaddedRange {
  const first = windows.start * stride - padding;
  const range = clipped(first, first + (windows.length - 1) * stride + extent, size);
  return { ...range, padding: range.start - first };
}

/** Which of `count` windows lie over these inputs. */
export function windowsOver(inputs: Range, { stride, padding, extent }: Sliding, count: number): PaddedRange {
  const first = inputs.start + padding;
  const last = Math.floor((first + inputs.length - 1) / stride);
  const range = clipped(Math.ceil((first - extent + 1) / stride), last + 1, count);
  return { ...range, padding: first - range.start * stride };
}
