import type { ConvGeometry, Epilogue, View } from "@melisma/tensor/backend";
import { formatShape, sizeOf, viewOf } from "@melisma/tensor/backend";
import { reduce } from "./axis.ts";
import { copy, fill } from "./elementwise.ts";
import { Kernel, type Machine } from "./machine.ts";

/** No window may reach further than this, so that positions fit the kernels' 32-bit integers. */
const MAX_REACH = 2 ** 30;
/** With fewer input channels, the flipped convolution has too few rows to be quick. */
const FLIPPED_CHANNELS = 6;
/** Fewer multiplications than this are not worth a second copy of the weight sums. */
const SHARED_WORK = 2 ** 21;

/** Checks one axis of a sliding window: a convolution's or a pool's. */
export function checkWindow(
  machine: Machine,
  outputs: number,
  taps: number,
  stride: number,
  padding: number,
  dilation: number,
): void {
  const whole = [taps, stride, padding, dilation].every(Number.isInteger);
  const reach = (outputs + 1) * stride + taps * dilation + Math.abs(padding);
  if (!whole || taps < 1 || stride < 1 || dilation < 1 || reach > MAX_REACH) {
    machine.fail(
      `size ${taps}, stride ${stride}, padding ${padding} and dilation ${dilation} make no window`,
    );
  }
}

/** Passes `out`, `x` and `weight` in that order, once they are known to fit each other. */
function checkConvolution(machine: Machine, out: View, x: View, weight: View, geometry: ConvGeometry): void {
  const { stride, padding, dilation, groups } = geometry;
  for (const view of [out, x, weight]) {
    machine.shapeOf(view, 4);
    machine.dense(view, sizeOf(view.shape));
  }
  const [outChannels, inChannels] = weight.shape;
  if (!Number.isInteger(groups) || groups < 1 || outChannels % groups || x.shape[1] !== inChannels * groups) {
    const shapes = `${formatShape(x.shape)} and the weight ${formatShape(weight.shape)}`;
    machine.fail(`the shapes of the input ${shapes} do not fit ${groups} group(s)`);
  }
  if (out.shape[0] !== x.shape[0]) machine.mismatch(out, x);
  if (out.shape[1] !== outChannels) machine.mismatch(out, weight);
  for (const axis of [0, 1]) {
    checkWindow(
      machine,
      out.shape[2 + axis],
      weight.shape[2 + axis],
      stride[axis],
      padding[axis],
      dilation[axis],
    );
  }
}

/** Passes `ConvShape` of cpp/conv_shape.h. */
function putShape(machine: Machine, out: View, x: View, weight: View, geometry: ConvGeometry): Machine {
  const { stride, padding, dilation, groups } = geometry;
  machine.put(x.shape[0]).put(groups).put(weight.shape[1]);
  machine.put(weight.shape[0] / groups);
  for (let axis = 0; axis < 2; axis++) {
    machine.put(x.shape[2 + axis]).put(out.shape[2 + axis]);
    machine.put(weight.shape[2 + axis]).put(stride[axis]);
    machine.put(padding[axis]).put(dilation[axis]);
  }
  return machine;
}

export function conv(
  machine: Machine,
  out: View,
  x: View,
  weight: View,
  geometry: ConvGeometry,
  epilogue?: Epilogue,
): void {
  checkConvolution(machine.start("conv", Kernel.conv), out, x, weight, geometry);
  const size = sizeOf(out.shape);
  if (size === 0) return;
  putShape(machine, out, x, weight, geometry).epilogue(epilogue, out.shape[1], size).run();
}

export function convWeightGradient(
  machine: Machine,
  weightGradient: View,
  outGradient: View,
  x: View,
  geometry: ConvGeometry,
): void {
  const name = "convWeightGradient";
  checkConvolution(machine.start(name, Kernel.convWeightSums), outGradient, x, weightGradient, geometry);
  const size = sizeOf(weightGradient.shape);
  const [batch, outChannels, height, width] = outGradient.shape;
  const outputs = batch * height * width;
  if (size === 0 || outputs === 0) {
    fill(machine, weightGradient, 0);
    return;
  }
  const { groups } = geometry;
  const [channels, taps] = [outChannels / groups, size / outChannels];
  const partCount = Math.min(machine.host.threads, Math.ceil((size * outputs) / SHARED_WORK));
  machine.withTemporary([partCount + 1, size], (sums) => {
    const parts = viewOf(sums, [partCount, size], size);
    machine.start(name, Kernel.convWeightSums).put(machine.addressOf(parts));
    machine.put(machine.addressOf(x)).put(machine.addressOf(outGradient));
    putShape(machine, outGradient, x, weightGradient, geometry).put(partCount).run();
    if (partCount > 1) reduce(machine, "sum", viewOf(sums, [size]), viewOf(parts, [1, partCount, size]));
    const shape = [groups, channels, taps];
    const total = viewOf(partCount > 1 ? sums : parts, shape, 0, [channels * taps, 1, channels]);
    copy(machine, viewOf(weightGradient, shape), total);
  });
}

/** At stride 1, the input's gradient is a convolution with each filter turned round and the channels swapped. */
function convolveFlipped(
  machine: Machine,
  xGradient: View,
  outGradient: View,
  weight: View,
  geometry: ConvGeometry,
): void {
  const { padding, dilation, groups } = geometry;
  const [outChannels, inChannels, tapRows, tapColumns] = weight.shape;
  const [perGroup, taps] = [outChannels / groups, tapRows * tapColumns];
  machine.withTemporary([groups * inChannels, perGroup, tapRows, tapColumns], (flipped) => {
    // With the taps outside the channels, the copy has long runs.
    const shape = [groups, inChannels, taps, perGroup];
    const groupStride = inChannels * perGroup * taps;
    copy(
      machine,
      viewOf(flipped, shape, 0, [groupStride, perGroup * taps, 1, taps]),
      viewOf(weight, shape, taps - 1, [groupStride, taps, -1, inChannels * taps]),
    );
    const [above, before] = [0, 1].map(
      (axis) => (weight.shape[2 + axis] - 1) * dilation[axis] - padding[axis],
    );
    conv(machine, xGradient, outGradient, flipped, { ...geometry, padding: [above, before] });
  });
}

export function convInputGradient(
  machine: Machine,
  xGradient: View,
  outGradient: View,
  weight: View,
  geometry: ConvGeometry,
): void {
  machine.start("convInputGradient", Kernel.convInputGradient);
  checkConvolution(machine, outGradient, xGradient, weight, geometry);
  const [inPixels, outPixels] = [xGradient, outGradient].map(({ shape }) => shape[2] * shape[3]);
  const unstrided = geometry.stride[0] === 1 && geometry.stride[1] === 1;
  if (sizeOf(xGradient.shape) === 0 || sizeOf(outGradient.shape) === 0) {
    fill(machine, xGradient, 0);
  } else if (unstrided && weight.shape[1] >= FLIPPED_CHANNELS && inPixels < 1.5 * outPixels) {
    convolveFlipped(machine, xGradient, outGradient, weight, geometry);
  } else {
    putShape(machine, outGradient, xGradient, weight, geometry).run();
  }
}
