import type { ReduceOp, View } from "@melisma/tensor/backend";
import { Kernel, type Machine } from "./machine.ts";

/** In the order of the enum in cpp/reduce.h. */
const REDUCE_OPS: readonly ReduceOp[] = ["sum", "max", "min", "argmax"];

export function reduce(machine: Machine, op: ReduceOp, out: View, x: View): void {
  const number = REDUCE_OPS.indexOf(op);
  machine.start(op, Kernel.reduce).put(number);
  const [outer, length, inner] = machine.shapeOf(x, 3);
  if (number < 0) machine.fail("there is no such op");
  if (length === 0 && op !== "sum") machine.fail("the axis is empty");
  machine.dense(out, outer * inner, op === "argmax" ? "int32" : "float32").dense(x, outer * length * inner);
  machine.put(outer).put(length).put(inner).run();
}

function gatherOrScatter(
  machine: Machine,
  scatters: boolean,
  table: View,
  picked: View,
  indices: View,
): void {
  machine.start(scatters ? "scatterAdd" : "gather", Kernel.gatherOrScatter).put(+scatters);
  const [outer, length, inner] = machine.shapeOf(table, 3);
  const [indexRows, count] = machine.shapeOf(indices, 2);
  if (indexRows !== outer) machine.mismatch(table, indices);
  const dtype = scatters ? "float32" : table.storage.dtype;
  machine.dense(table, outer * length * inner, dtype).dense(picked, outer * count * inner, dtype);
  machine.put(machine.addressOf(indices, "int32")).put(indices.strides[0]).put(indices.strides[1]);
  machine.put(outer).put(length).put(count).put(inner).run();
}

export function gather(machine: Machine, out: View, x: View, indices: View): void {
  gatherOrScatter(machine, false, x, out, indices);
}

export function scatterAdd(machine: Machine, out: View, x: View, indices: View): void {
  gatherOrScatter(machine, true, out, x, indices);
}
