import type { PoolGeometry, PoolOp, View } from "@melisma/tensor/backend";
import { sizeOf } from "@melisma/tensor/backend";
import { checkWindow } from "./convolution.ts";
import { Kernel, type Machine } from "./machine.ts";

/** Passes `out`, `x`, the number of planes and each `PoolAxis` of cpp/pooling.h. */
function putWindows(machine: Machine, out: View, x: View, { size, stride, padding }: PoolGeometry): void {
  const [batch, channels] = machine.shapeOf(x, 4);
  if (machine.shapeOf(out, 4)[0] !== batch || out.shape[1] !== channels) machine.mismatch(out, x);
  machine.dense(out, sizeOf(out.shape)).dense(x, sizeOf(x.shape));
  machine.put(sizeOf(x.shape) + sizeOf(out.shape) === 0 ? 0 : batch * channels);
  for (const axis of [0, 1]) {
    checkWindow(machine, out.shape[2 + axis], size[axis], stride[axis], padding[axis], 1);
    if (padding[axis] < 0) machine.fail(`the padding is ${padding[axis]}`);
    machine.put(x.shape[2 + axis]).put(out.shape[2 + axis]);
    machine.put(size[axis]).put(stride[axis]).put(padding[axis]);
  }
}

export function pool(machine: Machine, op: PoolOp, out: View, x: View, geometry: PoolGeometry): void {
  putWindows(machine.start("pool", Kernel.pool).put(+(op === "average")), out, x, geometry);
  machine.run();
}

export function poolGradient(
  machine: Machine,
  op: PoolOp,
  xGradient: View,
  outGradient: View,
  x: View,
  geometry: PoolGeometry,
): void {
  machine.start("poolGradient", Kernel.poolGradient).put(+(op === "average"));
  putWindows(machine.dense(xGradient, sizeOf(x.shape)), outGradient, x, geometry);
  machine.run();
}
