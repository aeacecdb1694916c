import type { View } from "../backend.ts";
import { allocate, dense, filled } from "../layout.ts";
import { apply, type Op, requireTensor } from "../op.ts";
import { around, replaced, requireShape, spliced } from "../shape.ts";
import type { Tensor } from "../tensor.ts";
import { formatShape, viewOf } from "../view.ts";

function requireIndices(name: string, indices: Tensor): void {
  requireTensor(name, indices);
  if (indices.dtype === "int32") return;
  throw new TypeError(`${name} takes int32 indices, but got ${indices.dtype}. Convert with to("int32").`);
}

export const indexSelectOp: Op<"indexSelect", [Tensor, Tensor]> = {
  name: "indexSelect",
  run([x, indices], { axis }) {
    requireIndices("indexSelect", indices);
    const table = around(x.shape, axis);
    const picked = replaced(table, 1, indices.size);
    const list = dense(indices);
    const choices: View = viewOf(list, picked.slice(0, 2), 0, [0, 1]);
    const out = allocate(spliced(x.shape, axis, 1, ...indices.shape), x);
    x.backend.gather(viewOf(out, picked), viewOf(dense(x), table), choices);
    return {
      outputs: [out],
      saved: [list],
      backward: ([gradient], [toX]) =>
        toX?.backend.scatterAdd(viewOf(toX.accumulator(), table), viewOf(dense(gradient), picked), choices),
    };
  },
};

/** The rows of `table` [count, size] that int32 `indices` [...] name, as [..., size]. */
export function embedding(indices: Tensor, table: Tensor): Tensor {
  return apply(indexSelectOp, [table, indices], { axis: 0 })[0];
}

export const gatherOp: Op<"gather", [Tensor, Tensor]> = {
  name: "gather",
  run([x, indices], { axis }) {
    requireIndices("gather", indices);
    const count = indices.shape[axis] ?? 1;
    requireShape(
      `Indices into axis ${axis} of ${formatShape(x.shape)}`,
      indices,
      replaced(x.shape, axis, count),
    );
    // With the axis last, every other position is a row with indices of its own.
    const source = dense(x.transpose(axis, -1));
    const list = dense(indices.transpose(axis, -1));
    const table = around(source.shape, x.rank - 1);
    const picked = replaced(table, 1, count);
    const choices = viewOf(list, picked.slice(0, 2));
    const out = allocate(list.shape, x);
    x.backend.gather(viewOf(out, picked), viewOf(source, table), choices);
    return {
      outputs: [out.transpose(axis, -1)],
      saved: [list],
      backward([gradient], [toX]) {
        if (!toX) return;
        const sums = filled(source.shape, 0, toX);
        toX.backend.scatterAdd(
          viewOf(sums, table),
          viewOf(dense(gradient.transpose(axis, -1)), picked),
          choices,
        );
        toX.add(sums.transpose(axis, -1));
      },
    };
  },
};
