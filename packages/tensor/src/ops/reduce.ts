import type { ReduceOp } from "../backend.ts";
import { alias, allocate, copyOf, dense, denseAs, reshaped } from "../layout.ts";
import { apply, type Op, type OpAttributes } from "../op.ts";
import { scope } from "../scope.ts";
import { around, resolveAxis } from "../shape.ts";
import type { Tensor } from "../tensor.ts";
import { formatShape, viewOf } from "../view.ts";
import { requireFloats } from "./promote.ts";
import { part } from "./views.ts";

/** One axis, several, or all if undefined. */
export type Axes = number | readonly number[] | undefined;

/** One kernel call for each run of neighbouring axes. They stay, with size 1. */
function reduceRuns(kind: ReduceOp, x: Tensor, axes: readonly number[]): Tensor {
  let current = dense(x);
  for (let next = 0; next < axes.length; ) {
    const first = axes[next];
    let last = first;
    while (axes[++next] === last + 1) last++;
    const sizes = around(current.shape, first, last);
    const shape = current.shape.map((n, axis) => (axis >= first && axis <= last ? 1 : n));
    const out = allocate(shape, x, kind === "argmax" ? "int32" : x.dtype);
    x.backend.reduce(kind, viewOf(out, [sizes[0], sizes[2]]), viewOf(current, sizes));
    current = out;
  }
  return current;
}

const reduceOp: Op<"reduce", [Tensor]> = {
  name: "reduce",
  run([x], { kind, axes, keepDims }) {
    const count = axes.reduce((product, axis) => product * x.shape[axis], 1);
    const sums = kind === "sum" || kind === "mean";
    if (!sums && count === 0)
      throw new RangeError(`An empty axis of ${formatShape(x.shape)} has no ${kind}.`);
    let kept = reduceRuns(sums ? "sum" : kind, x, axes);
    if (kind === "mean") kept = kept.mul(1 / count);
    const out = keepDims
      ? alias(kept)
      : denseAs(
          kept,
          x.shape.filter((_, axis) => !axes.includes(axis)),
        );
    if (kind === "argmax") return { outputs: [out] };
    return {
      outputs: [out],
      saved: sums ? undefined : [x, kept],
      backward([gradient], [toX]) {
        const spread = reshaped(gradient, kept.shape);
        if (sums) {
          toX?.add((kind === "mean" ? spread.mul(1 / count) : spread).expand(x.shape));
        } else {
          const winners = x.eq(kept); // Equals share the gradient.
          toX?.add(winners.mul(spread.div(winners.sum(axes, true))));
        }
      },
    };
  },
};

function resolveAxes(x: Tensor, axes: Axes): number[] {
  if (axes === undefined) return [...x.shape.keys()];
  if (typeof axes === "number") return [resolveAxis(axes, x.shape)];
  const resolved = axes.map((axis) => resolveAxis(axis, x.shape)).sort((a, b) => a - b);
  if (resolved.some((axis, place) => axis === resolved[place + 1])) {
    throw new RangeError(`The axes ${formatShape(axes)} name one axis twice.`);
  }
  return resolved;
}

export function reduce(
  kind: OpAttributes["reduce"]["kind"],
  x: Tensor,
  axes: Axes,
  keepDims: boolean,
): Tensor {
  if (x.dtype === "int32") return scope(() => reduce(kind, x.to("float32"), axes, keepDims));
  return apply(reduceOp, [x], { kind, axes: resolveAxes(x, axes), keepDims })[0];
}

export function variance(x: Tensor, axes: Axes, keepDims: boolean, correction: number): Tensor {
  const count = resolveAxes(x, axes).reduce((product, axis) => product * x.shape[axis], 1);
  return scope(() => {
    const biased = x.sub(x.mean(axes, true)).square().mean(axes, keepDims);
    return correction === 0 ? biased : biased.mul(count / Math.max(0, count - correction));
  });
}

export function logSumExp(x: Tensor, axes: Axes, keepDims: boolean): Tensor {
  return scope(() => {
    // A finite peak keeps a row of -Infinity from becoming NaN.
    const peak = x.detach().max(axes, true).clamp(-3e38, 3e38);
    const kept = x.sub(peak).exp().sum(axes, true).log().add(peak);
    return keepDims ? kept : resolveAxes(x, axes).reduceRight((result, axis) => result.squeeze(axis), kept);
  });
}

export const cumsumOp: Op<"cumsum", [Tensor]> = {
  name: "cumsum",
  run([x], { axis }) {
    const length = x.shape[axis];
    // After each pass, an element is the sum of the 2 * reach that end at it.
    let sums = copyOf(x);
    let spare = allocate(x.shape, x);
    for (let reach = 1; reach < length; reach *= 2) {
      const rest = length - reach;
      x.backend.copy(part(spare, axis, 0, reach), part(sums, axis, 0, reach));
      x.backend.binary(
        "add",
        part(spare, axis, reach, rest),
        part(sums, axis, reach, rest),
        part(sums, axis, 0, rest),
      );
      [sums, spare] = [spare, sums];
    }
    return {
      outputs: [sums],
      backward: ([gradient], [toX]) => toX?.add(gradient.flip(axis).cumsum(axis).flip(axis)),
    };
  },
};

const softmaxOp: Op<"softmax", [Tensor]> = {
  name: "softmax",
  run([x], { logarithm }) {
    requireFloats("softmax", [x]);
    const rows = around(x.shape, x.rank - 1).slice(0, 2);
    const y = allocate(x.shape, x);
    x.backend.softmax(viewOf(y, rows), viewOf(dense(x), rows), logarithm);
    return {
      outputs: [y],
      saved: [y],
      backward([g], [toX]) {
        if (logarithm) toX?.add(g.sub(y.exp().mul(g.sum(-1, true))));
        else toX?.add(g.sub(g.mul(y).sum(-1, true)).mul(y));
      },
    };
  },
};

export function softmax(x: Tensor, axis: number, logarithm: boolean): Tensor {
  if (resolveAxis(axis, x.shape) === x.rank - 1) return apply(softmaxOp, [x], { logarithm })[0];
  return scope(() => softmax(x.transpose(axis, -1), -1, logarithm).transpose(axis, -1));
}

export function norm(x: Tensor, axes: Axes, keepDims: boolean): Tensor {
  return scope(() => {
    const squared = x.square().sum(axes, keepDims);
    // Filling in the zeros changes no value, but stops the square root's infinite gradient there.
    return (squared.requiresGrad ? squared.maskedFill(squared.eq(0), 0) : squared).sqrt();
  });
}
