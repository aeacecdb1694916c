import type { ConvGeometry, Epilogue, Pair, View } from "@melisma/tensor/backend";
import { formatShape, sizeOf, viewOf } from "@melisma/tensor/backend";
import { reduce } from "./axis.ts";
import { copy, fill } from "./elementwise.ts";
import { Kernel, type Machine } from "./machine.ts";

/** No window may reach further than this, so that positions fit the kernels' 32-bit integers. */
const MAX_REACH = 2 ** 30;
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

/** The inputs `first`, `first + stride`, … along one axis, and the taps that reach them, last first. */
interface Phase {
  readonly first: number;
  readonly inputs: number;
  readonly lastTap: number;
  readonly tapStep: number;
  readonly taps: number;
  /** Of the convolution at stride 1 that takes the output's gradient to these inputs. */
  readonly padding: number;
  readonly dilation: number;
}

function phasesOf(inputs: number, taps: number, stride: number, padding: number, dilation: number): Phase[] {
  const everyTap = Array.from({ length: taps }, (_, tap) => taps - 1 - tap);
  return Array.from({ length: Math.min(stride, inputs) }, (_, first) => {
    const reaching = everyTap.filter((tap) => (first + padding - tap * dilation) % stride === 0);
    const tapStep = reaching.length > 1 ? reaching[0] - reaching[1] : stride;
    return {
      first,
      inputs: Math.ceil((inputs - first) / stride),
      lastTap: reaching[0],
      tapStep,
      taps: reaching.length,
      padding: (reaching[0] * dilation - first - padding) / stride,
      dilation: (tapStep * dilation) / stride,
    };
  });
}

/** Each phase of the stride is a plain convolution with some of the taps, flipped; so none multiplies by zeros. */
export function convInputGradient(
  machine: Machine,
  xGradient: View,
  outGradient: View,
  weight: View,
  geometry: ConvGeometry,
): void {
  checkConvolution(machine.start("convInputGradient", Kernel.conv), outGradient, xGradient, weight, geometry);
  const { stride, padding, dilation, groups } = geometry;
  const [batch, channels, height, width] = xGradient.shape;
  const [outChannels, inChannels, tapRows, tapColumns] = weight.shape;
  const perGroup = outChannels / groups;
  const area = tapRows * tapColumns;
  const [rowPhases, columnPhases] = [0, 1].map((axis) =>
    phasesOf(xGradient.shape[2 + axis], weight.shape[2 + axis], stride[axis], padding[axis], dilation[axis]),
  );
  if ([...rowPhases, ...columnPhases].some(({ taps }) => taps === 0)) fill(machine, xGradient, 0);

  function convolvePhase(out: View, down: Phase, across: Phase): void {
    const pair = (key: "padding" | "dilation"): Pair => [down[key], across[key]];
    const shape = [groups, inChannels, perGroup, down.taps, across.taps];
    const strides = [perGroup * inChannels * area, area, inChannels * area];
    const tapStrides = [-down.tapStep * tapColumns, -across.tapStep];
    const taps = viewOf(weight, shape, down.lastTap * tapColumns + across.lastTap, [
      ...strides,
      ...tapStrides,
    ]);
    machine.withTemporary([channels, perGroup, down.taps, across.taps], (flipped) => {
      // With the channels innermost, the copy has long runs.
      const reordered = ({ shape, strides, ...place }: View): View => {
        const order = [0, 1, 3, 4, 2];
        return {
          ...place,
          shape: order.map((axis) => shape[axis]),
          strides: order.map((axis) => strides[axis]),
        };
      };
      copy(machine, reordered(viewOf(flipped, shape)), reordered(taps));
      const unstrided = {
        stride: [1, 1],
        padding: pair("padding"),
        dilation: pair("dilation"),
        groups,
      } as const;
      conv(machine, out, outGradient, flipped, unstrided);
    });
  }

  for (const down of rowPhases) {
    for (const across of columnPhases) {
      if (down.taps === 0 || across.taps === 0) continue;
      const shape = [batch, channels, down.inputs, across.inputs];
      if (down.inputs === height && across.inputs === width) {
        convolvePhase(xGradient, down, across);
        return;
      }
      const strides = [channels * height * width, height * width, stride[0] * width, stride[1]];
      machine.withTemporary(shape, (phase) => {
        convolvePhase(phase, down, across);
        copy(machine, viewOf(xGradient, shape, down.first * width + across.first, strides), phase);
      });
    }
  }
}
