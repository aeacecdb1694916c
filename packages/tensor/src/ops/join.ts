import { alias, allocate } from "../layout.ts";
import { apply, type Op, type OpAttributes } from "../op.ts";
import { scope } from "../scope.ts";
import { replaced, requireInteger, requireShape, resolveAxis } from "../shape.ts";
import type { Tensor } from "../tensor.ts";
import { formatShape, viewOf } from "../view.ts";
import { commonDType, promote } from "./promote.ts";
import { part } from "./views.ts";

const catOp: Op<"cat", readonly Tensor[]> = {
  name: "cat",
  run(parts, { axis }) {
    const [first] = parts;
    const starts = [0];
    for (const { shape } of parts) {
      if (
        shape.length !== first.rank ||
        shape.some((n, other) => other !== axis && n !== first.shape[other])
      ) {
        throw new RangeError(
          `Cannot join ${formatShape(first.shape)} and ${formatShape(shape)} along axis ${axis}.`,
        );
      }
      starts.push(starts[starts.length - 1] + shape[axis]);
    }
    const out = allocate(replaced(first.shape, axis, starts[parts.length]), first);
    parts.forEach((x, i) => {
      if (x.size > 0) out.backend.copy(viewOf(out, x.shape, starts[i] * out.strides[axis], out.strides), x);
    });
    return {
      outputs: [out],
      backward([gradient], sinks) {
        sinks.forEach((sink, i) => {
          sink?.add(part(gradient, axis, starts[i], sink.shape[axis]));
        });
      },
    };
  },
};

function requireSome(name: string, tensors: readonly Tensor[]): void {
  if (!(tensors.length > 0)) throw new RangeError(`${name} takes an array of at least one tensor.`);
}

/** Joins tensors along an axis that they have. */
export function cat(tensors: readonly Tensor[], axis = 0): Tensor {
  requireSome("cat", tensors);
  const dtype = commonDType("cat", tensors);
  if (tensors.some((x) => x.dtype !== dtype)) {
    return scope(() =>
      cat(
        tensors.map((x) => promote(x, dtype, x)),
        axis,
      ),
    );
  }
  return apply(catOp, tensors, { axis: resolveAxis(axis, tensors[0].shape) })[0];
}

/** Joins tensors of one shape along a new axis. */
export function stack(tensors: readonly Tensor[], axis = 0): Tensor {
  requireSome("stack", tensors);
  for (const x of tensors) requireShape("Every tensor of a stack", x, tensors[0].shape);
  return scope(() =>
    cat(
      tensors.map((x) => x.unsqueeze(axis)),
      axis,
    ),
  );
}

/** The elements of `x` that the two margins repeat, in the margins' order. */
function mirrors(x: Tensor, { axis, before, after, fill }: OpAttributes["pad"]): Tensor[] {
  const last = x.shape[axis] - 1;
  if (fill === "reflect") return [part(x, axis, before, before, -1), part(x, axis, last - 1, after, -1)];
  return [part(x, axis, 0, before, 0), part(x, axis, last, after, 0)];
}

export const padOp: Op<"pad", [Tensor]> = {
  name: "pad",
  run([x], attributes) {
    const { axis, before, after, fill } = attributes;
    requireInteger("The padding before", before, 0);
    requireInteger("The padding after", after, 0);
    const { backend } = x;
    const length = x.shape[axis];
    if (typeof fill !== "number") {
      if (fill !== "reflect" && fill !== "replicate") {
        throw new TypeError(`Pad with a number, "reflect" or "replicate", not "${fill}".`);
      }
      const needed = fill === "reflect" ? Math.max(before, after) + 1 : 1;
      if (length < needed) {
        throw new RangeError(
          `To ${fill} this padding, axis ${axis} needs ${needed} elements, but has ${length}.`,
        );
      }
    }
    const margins = (padded: Tensor): Tensor[] => [
      part(padded, axis, 0, before),
      part(padded, axis, before + length, after),
    ];
    const out = allocate(replaced(x.shape, axis, before + length + after), x);
    backend.copy(part(out, axis, before, length), x);
    margins(out).forEach((margin, side) => {
      if (typeof fill === "number") backend.fill(margin, fill);
      else backend.copy(margin, mirrors(x, attributes)[side]);
    });
    return {
      outputs: [out],
      backward([gradient], [toX]) {
        toX?.add(part(gradient, axis, before, length));
        if (!toX || typeof fill === "number") return;
        const sources = mirrors(toX.accumulator(), attributes);
        margins(gradient).forEach((margin, side) => {
          if (margin.size === 0) return;
          const term = fill === "reflect" ? margin : margin.sum(axis, true);
          const target = alias(sources[side], term.shape);
          backend.binary("add", target, target, term);
        });
      },
    };
  },
};
