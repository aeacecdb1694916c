import type { Shape, TypedArray } from "./backend.ts";
import { Handle } from "./handle.ts";
import { allocate, filled, type Placement } from "./layout.ts";
import { scope } from "./scope.ts";
import { inferShape, requireValidShape } from "./shape.ts";
import type { Tensor } from "./tensor.ts";
import { formatShape } from "./view.ts";

export type NestedNumbers = number | ArrayLike<number> | readonly NestedNumbers[];

export function requirePlacement(shape: Shape, placement: Placement): void {
  if (typeof placement?.backend?.allocate !== "function") {
    throw new TypeError("A new tensor needs a back end: pass { backend }, or another tensor.");
  }
  requireValidShape(shape);
}

function isList(values: unknown): values is ArrayLike<NestedNumbers> {
  return Array.isArray(values) || ArrayBuffer.isView(values);
}

function flatten(values: NestedNumbers): { shape: Shape; flat: ArrayLike<number> } {
  if (ArrayBuffer.isView(values))
    return { shape: [(values as TypedArray).length], flat: values as TypedArray };
  const shape: number[] = [];
  for (let level: unknown = values; isList(level); level = level[0]) shape.push(level.length);
  const flat: number[] = [];
  const walk = (level: unknown, axis: number): void => {
    if (axis === shape.length) {
      if (typeof level !== "number") throw new TypeError(`A tensor holds numbers, but got ${typeof level}.`);
      flat.push(level);
    } else if (isList(level) && level.length === shape[axis]) {
      for (let i = 0; i < level.length; i++) walk(level[i], axis + 1);
    } else {
      throw new RangeError(
        `The rows differ in length: the first ones make a shape of ${formatShape(shape)}.`,
      );
    }
  };
  walk(values, 0);
  return { shape, flat };
}

/**
 * A copy of a number, a typed array or nested arrays. The dtype is int32 for an `Int32Array` and otherwise
 * float32, unless given. `shape` regroups the values, and may hold one -1. A tensor given as the
 * options lends its back end and dtype, but not its shape.
 */
export function tensor(values: NestedNumbers, options: Placement & { readonly shape?: Shape }): Tensor {
  const { shape: natural, flat } = flatten(values);
  const wanted = options instanceof Handle ? undefined : options?.shape;
  const shape = wanted ? inferShape(wanted, natural) : natural;
  requirePlacement(shape, options);
  return scope(() => {
    const out = allocate(
      shape,
      options,
      options.dtype ?? (values instanceof Int32Array ? "int32" : "float32"),
    );
    out.backend.write(out.storage, 0, flat);
    return out;
  });
}

export function full(shape: Shape, value: number, placement: Placement): Tensor {
  requirePlacement(shape, placement);
  return filled(shape.slice(), value, placement);
}

export function zeros(shape: Shape, placement: Placement): Tensor {
  return full(shape, 0, placement);
}

export function ones(shape: Shape, placement: Placement): Tensor {
  return full(shape, 1, placement);
}

/** 0, 1, …, count - 1 */
export function arange(count: number, placement: Placement): Tensor {
  requirePlacement([count], placement);
  const values = new Int32Array(count).map((_, index) => index);
  return tensor(values, { backend: placement.backend, dtype: placement.dtype ?? "float32" });
}
