// Allocating and re-viewing tensors, for use inside ops. Nothing here is differentiated or traced.
import type { Backend, DType, Shape } from "./backend.ts";
import { track } from "./scope.ts";
import { reshapedStrides } from "./shape.ts";
import { Tensor } from "./tensor.ts";
import { denseStrides, isDense, sizeOf } from "./view.ts";

/** Where a new tensor lives. A tensor will do, so `zeros([2, 3], x)` has the back end and dtype of `x`. */
export interface Placement {
  readonly backend: Backend;
  /** float32 unless given. */
  readonly dtype?: DType;
}

/** A dense tensor with unspecified contents. */
export function allocate(shape: Shape, like: Placement, dtype: DType = like.dtype ?? "float32"): Tensor {
  const { backend } = like;
  const storage = backend.allocate(dtype, sizeOf(shape));
  return track(new Tensor({ backend, storage, handles: 0, version: 0 }, shape, denseStrides(shape), 0));
}

export function filled(shape: Shape, value: number, like: Placement): Tensor {
  const out = allocate(shape, like);
  out.backend.fill(out, value);
  return out;
}

/** A new tensor on the memory of `x`, starting `shift` elements after it. */
export function alias(
  x: Tensor,
  shape: Shape = x.shape,
  strides: readonly number[] = x.strides,
  shift = 0,
): Tensor {
  return track(new Tensor(x.allocation, shape, strides, sizeOf(shape) === 0 ? 0 : x.offset + shift));
}

export function copyOf(x: Tensor, dtype: DType = x.dtype): Tensor {
  const out = allocate(x.shape, x, dtype);
  x.backend.copy(out, x);
  return out;
}

/** `x` itself if it is dense, or else a copy. */
export function dense(x: Tensor): Tensor {
  return isDense(x) ? x : copyOf(x);
}

/** The elements of `x` as a dense tensor of another shape. */
export function denseAs(x: Tensor, shape: Shape): Tensor {
  return alias(dense(x), shape, denseStrides(shape));
}

/** The elements of `x` in another shape, copied only if no strides can show them so. */
export function reshaped(x: Tensor, shape: Shape): Tensor {
  const strides = reshapedStrides(x, shape);
  return strides ? alias(x, shape, strides) : denseAs(x, shape);
}

/** Whether nothing else can see a change to the elements of a gradient. */
export function isExclusive(gradient: Tensor): boolean {
  return gradient.allocation.handles === 1 && isDense(gradient);
}

/** Room for an elementwise function of `gradient`: its own memory, if nothing else looks at that. */
export function recycled(gradient: Tensor): Tensor {
  return isExclusive(gradient) ? gradient : allocate(gradient.shape, gradient);
}
