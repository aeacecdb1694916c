import type { PoolGeometry, PoolOp, View } from "@melisma/tensor/backend";
import { axesOf, dense, requireAtLeast } from "./memory.ts";

/** Visits each output with the inputs that it is made of: its whole window, or for `max` the winner alone. */
function forEachWindow(
  op: PoolOp,
  out: View,
  x: View,
  { size, stride, padding }: PoolGeometry,
  visit: (outIndex: number, xIndices: number[], share: number) => void,
): void {
  if (op !== "max" && op !== "average") throw new TypeError(`There is no pooling op "${op}".`);
  requireAtLeast("Size and stride", 1, ...size, ...stride);
  requireAtLeast("Padding", 0, ...padding);
  const [batch, channels, outHeight, outWidth] = axesOf(out, 4);
  const [, , height, width] = axesOf(x, 4);
  const inputs = dense(x, [batch, channels, height, width]);
  const larger = (best: number, next: number): number =>
    Number.isNaN(inputs[best]) || inputs[next] <= inputs[best] ? best : next;

  for (let outIndex = 0; outIndex < batch * channels * outHeight * outWidth; outIndex++) {
    const plane = Math.floor(outIndex / (outHeight * outWidth));
    const top = (Math.floor(outIndex / outWidth) % outHeight) * stride[0] - padding[0];
    const left = (outIndex % outWidth) * stride[1] - padding[1];
    const window: number[] = [];
    for (let row = Math.max(top, 0); row < Math.min(top + size[0], height); row++) {
      for (let column = Math.max(left, 0); column < Math.min(left + size[1], width); column++) {
        window.push((plane * height + row) * width + column);
      }
    }
    if (op === "average") visit(outIndex, window, 1 / (size[0] * size[1]));
    else visit(outIndex, window.length > 0 ? [window.reduce(larger)] : [], 1);
  }
}

export function pool(op: PoolOp, out: View, x: View, geometry: PoolGeometry): void {
  const target = dense(out, out.shape);
  const inputs = dense(x, x.shape);
  forEachWindow(op, out, x, geometry, (outIndex, xIndices, share) => {
    const nothing = op === "max" && xIndices.length === 0;
    target[outIndex] = nothing ? -Infinity : share * xIndices.reduce((sum, index) => sum + inputs[index], 0);
  });
}

export function poolGradient(
  op: PoolOp,
  xGradient: View,
  outGradient: View,
  x: View,
  geometry: PoolGeometry,
): void {
  const incoming = dense(outGradient, outGradient.shape);
  const target = dense(xGradient, x.shape).fill(0);
  forEachWindow(op, outGradient, x, geometry, (outIndex, xIndices, share) => {
    for (const index of xIndices) target[index] += share * incoming[outIndex];
  });
}
