import type { Pair, PoolOp } from "../backend.ts";
import { allocate, dense } from "../layout.ts";
import { apply, type Op } from "../op.ts";
import type { Tensor } from "../tensor.ts";
import { formatShape } from "../view.ts";
import { asImage, asPair, perAxis, requireSpatial } from "./conv.ts";
import { requireFloats } from "./promote.ts";

export interface PoolOptions<Size = number> {
  /** The window's size unless given. */
  readonly stride?: Size;
  /** On both sides, and at most half the window. A maximum ignores it; an average counts it as zeros. */
  readonly padding?: Size;
}

const poolOp: Op<"pool", [Tensor]> = {
  name: "pool",
  run([input], { kind, size, stride, padding }) {
    requireFloats("pool", [input]);
    const x = dense(input);
    const sizes = size.map(
      (n, axis) => Math.floor((x.shape[axis + 2] + 2 * padding[axis] - n) / stride[axis]) + 1,
    );
    if (sizes.some((n, axis) => n < 1 || 2 * padding[axis] > size[axis])) {
      throw new RangeError(
        `Cannot pool ${formatShape(x.shape)} over ${formatShape(size)} with padding ${formatShape(padding)}: the window must fit, and be at least twice the padding.`,
      );
    }
    const geometry = { size: asPair(size, 1), stride: asPair(stride, 1), padding: asPair(padding, 0) };
    const out = allocate([x.shape[0], x.shape[1], ...sizes], x);
    x.backend.pool(kind, asImage(out), asImage(x), geometry);
    return {
      outputs: [out],
      saved: [x],
      backward([gradient], [toX]) {
        const term = allocate(x.shape, x);
        x.backend.poolGradient(kind, asImage(term), asImage(dense(gradient)), asImage(x), geometry);
        toX?.add(term);
      },
    };
  },
};

function pool(
  kind: PoolOp,
  count: number,
  x: Tensor,
  size: number | Pair,
  options: PoolOptions<number | Pair>,
): Tensor {
  requireSpatial("Pooling", x, count);
  return apply(poolOp, [x], {
    kind,
    size: perAxis("size", size, count, 1),
    stride: perAxis("stride", options.stride ?? size, count, 1),
    padding: perAxis("padding", options.padding ?? 0, count, 0),
  })[0];
}

export function maxPool1d(x: Tensor, size: number, options: PoolOptions = {}): Tensor {
  return pool("max", 1, x, size, options);
}

export function avgPool1d(x: Tensor, size: number, options: PoolOptions = {}): Tensor {
  return pool("average", 1, x, size, options);
}

export function maxPool2d(x: Tensor, size: number | Pair, options: PoolOptions<number | Pair> = {}): Tensor {
  return pool("max", 2, x, size, options);
}

export function avgPool2d(x: Tensor, size: number | Pair, options: PoolOptions<number | Pair> = {}): Tensor {
  return pool("average", 2, x, size, options);
}
