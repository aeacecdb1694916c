// Kernels that work along the middle axis of [outer, length, inner].
import type { ReduceOp, View } from "@melisma/tensor/backend";
import { axesOf, dense, strided } from "./memory.ts";

export function reduce(op: ReduceOp, out: View, x: View): void {
  if (!["sum", "max", "min", "argmax"].includes(op)) throw new TypeError(`There is no reduction "${op}".`);
  const [outer, length, inner] = axesOf(x, 3);
  const source = dense(x, x.shape);
  const target = dense(out, [outer, inner], op === "argmax" ? "int32" : "float");
  for (let o = 0; o < outer; o++) {
    for (let i = 0; i < inner; i++) {
      let result = op === "sum" ? 0 : op === "min" ? Infinity : -Infinity;
      let place = 0;
      for (let j = 0; j < length && !Number.isNaN(result); j++) {
        const value = source[(o * length + j) * inner + i];
        if (op === "sum") {
          result += value;
        } else if (Number.isNaN(value) || (op === "min" ? value < result : value > result)) {
          result = value;
          place = j;
        }
      }
      target[o * inner + i] = op === "argmax" ? place : result;
    }
  }
}

/** Visits each pair of elements `table[o, indices[o, j], i]` and `picked[o, j, i]`. */
function forEachPick(
  table: View,
  picked: View,
  indices: View,
  visit: (from: number, to: number) => void,
): void {
  const [outer, length, inner] = table.shape;
  const count = picked.shape[1];
  const choices = strided(indices, [outer, count], "int32");
  for (let o = 0; o < outer; o++) {
    for (let j = 0; j < count; j++) {
      const index = choices[indices.offset + o * indices.strides[0] + j * indices.strides[1]];
      if (index < 0 || index >= length) {
        throw new RangeError(`Index ${index} is out of range for an axis of ${length}.`);
      }
      for (let i = 0; i < inner; i++) visit((o * length + index) * inner + i, (o * count + j) * inner + i);
    }
  }
}

export function gather(out: View, x: View, indices: View): void {
  const [outer, , inner] = axesOf(x, 3);
  const table = dense(x, x.shape, "any");
  const picked = dense(out, [outer, axesOf(indices, 2)[1], inner], x.storage.dtype);
  forEachPick(x, out, indices, (from, to) => {
    picked[to] = table[from];
  });
}

export function scatterAdd(out: View, x: View, indices: View): void {
  const [outer, , inner] = axesOf(out, 3);
  const table = dense(out, out.shape);
  const picked = dense(x, [outer, axesOf(indices, 2)[1], inner]);
  forEachPick(out, x, indices, (from, to) => {
    table[from] += picked[to];
  });
}
