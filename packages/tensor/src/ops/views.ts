// Ops that look at the same memory in another way.
import type { DType } from "../backend.ts";
import { alias, copyOf, dense, reshaped } from "../layout.ts";
import { apply, type Op, type OpAttributes, type OpResult } from "../op.ts";
import {
  broadcastStrides,
  inferShape,
  replaced,
  requireInteger,
  requireValidShape,
  resolveAxis,
  spliced,
} from "../shape.ts";
import type { Tensor } from "../tensor.ts";
import { formatShape } from "../view.ts";

const identityOp: Op<"identity", [Tensor]> = {
  name: "identity",
  run([x], { dtype, layout }) {
    const copies = dtype !== x.dtype || layout === "copy";
    const out = copies ? copyOf(x, dtype) : alias(layout === "dense" ? dense(x) : x);
    if (layout === "detached" || dtype === "int32") return { outputs: [out] };
    return { outputs: [out], backward: ([gradient], [toX]) => toX?.add(gradient.to(toX.dtype)) };
  },
};

export function identity(
  x: Tensor,
  layout: OpAttributes["identity"]["layout"],
  dtype: DType = x.dtype,
): Tensor {
  return apply(identityOp, [x], { dtype, layout })[0];
}

function reshapeTo(x: Tensor, shape: readonly number[]): OpResult {
  requireValidShape(shape);
  return {
    outputs: [reshaped(x, shape)],
    backward: ([gradient], [toX]) => toX?.add(reshaped(gradient, toX.shape)),
  };
}

export const reshapeOp: Op<"reshape", [Tensor]> = {
  name: "reshape",
  run: ([x], { shape }) => reshapeTo(x, inferShape(shape, x.shape)),
};

export const regroupOp: Op<"regroup", [Tensor]> = {
  name: "regroup",
  run: ([x], { axis, count, sizes }) =>
    reshapeTo(x, spliced(x.shape, axis, count, ...inferShape(sizes, x.shape.slice(axis, axis + count)))),
};

function permuted(x: Tensor, axes: readonly number[]): Tensor {
  return alias(
    x,
    axes.map((axis) => x.shape[axis]),
    axes.map((axis) => x.strides[axis]),
  );
}

const permuteOp: Op<"permute", [Tensor]> = {
  name: "permute",
  run: ([x], { axes }) => ({
    outputs: [permuted(x, axes)],
    backward([gradient], [toX]) {
      const inverse = axes.map((_, axis) => axes.indexOf(axis));
      toX?.add(permuted(gradient, inverse));
    },
  }),
};

export function permute(x: Tensor, order: readonly number[]): Tensor {
  const axes = order.map((axis) => resolveAxis(axis, x.shape));
  if (axes.length !== x.rank || axes.some((axis, place) => axes.indexOf(axis) !== place)) {
    throw new RangeError(
      `permute needs each axis of ${formatShape(x.shape)} once, but got ${formatShape(order)}.`,
    );
  }
  return apply(permuteOp, [x], { axes })[0];
}

export function transpose(x: Tensor, first: number, second: number): Tensor {
  const a = resolveAxis(first, x.shape);
  const b = resolveAxis(second, x.shape);
  return apply(permuteOp, [x], {
    axes: x.shape.map((_, axis) => (axis === a ? b : axis === b ? a : axis)),
  })[0];
}

export const expandOp: Op<"expand", [Tensor]> = {
  name: "expand",
  run([x], attributes) {
    const added = attributes.shape.length - x.rank;
    const shape = attributes.shape.map((n, axis) => (n === -1 ? (x.shape[axis - added] ?? n) : n));
    requireValidShape(shape);
    return {
      outputs: [alias(x, shape, broadcastStrides(x, shape))],
      backward: ([gradient], [toX]) => toX?.add(gradient),
    };
  },
};

/** `count` positions along an axis, `step` apart. */
export function part(x: Tensor, axis: number, start: number, count: number, step = 1): Tensor {
  const strides = step === 1 ? x.strides : replaced(x.strides, axis, x.strides[axis] * step);
  return alias(x, replaced(x.shape, axis, count), strides, start * x.strides[axis]);
}

/** The result of an op that picks elements. Its gradient goes to the same pick of the accumulator. */
function picking(x: Tensor, pick: (whole: Tensor) => Tensor): OpResult {
  return {
    outputs: [pick(x)],
    backward([gradient], [toX]) {
      if (!toX) return;
      const target = pick(toX.accumulator());
      toX.backend.binary("add", target, target, gradient);
    },
  };
}

export const sliceOp: Op<"slice", [Tensor]> = {
  name: "slice",
  run([x], { axis, start, end = x.shape[axis], step }) {
    requireInteger("A slice's start", start);
    requireInteger("A slice's end", end);
    requireInteger("A slice's step", step, 1);
    const length = x.shape[axis];
    const first = start < 0 ? Math.max(0, start + length) : Math.min(start, length);
    const last = end < 0 ? end + length : Math.min(end, length);
    const count = Math.max(0, Math.ceil((last - first) / step));
    return picking(x, (whole) => part(whole, axis, first, count, step));
  },
};

export const selectOp: Op<"select", [Tensor]> = {
  name: "select",
  run([x], { axis, index }) {
    const length = x.shape[axis];
    if (!Number.isInteger(index) || index < -length || index >= length) {
      throw new RangeError(`Index ${index} is out of range for axis ${axis} of ${formatShape(x.shape)}.`);
    }
    const shape = spliced(x.shape, axis, 1);
    const place = index < 0 ? index + length : index;
    return picking(x, (whole) =>
      alias(whole, shape, spliced(whole.strides, axis, 1), place * whole.strides[axis]),
    );
  },
};

export const flipOp: Op<"flip", [Tensor]> = {
  name: "flip",
  run: ([x], { axis }) => ({
    outputs: [part(x, axis, x.shape[axis] - 1, x.shape[axis], -1)],
    backward: ([gradient], [toX]) => toX?.add(gradient.flip(axis)),
  }),
};

export function split(x: Tensor, sizes: number | readonly number[], axis: number): Tensor[] {
  const length = x.dim(axis);
  if (typeof sizes === "number") {
    requireInteger("The size of a split", sizes, 1);
    return Array.from({ length: Math.ceil(length / sizes) }, (_, i) =>
      x.slice(axis, i * sizes, (i + 1) * sizes),
    );
  }
  for (const size of sizes) requireInteger("The size of a split", size, 0);
  if (sizes.reduce((sum, size) => sum + size, 0) !== length) {
    throw new RangeError(
      `Sizes ${formatShape(sizes)} do not add up to axis ${axis} of ${formatShape(x.shape)}.`,
    );
  }
  let end = 0;
  return sizes.map((size) => {
    end += size;
    return x.slice(axis, end - size, end);
  });
}
