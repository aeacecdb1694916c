import { type ConvGeometry, type Epilogue, formatShape, sizeOf, type View } from "@melisma/tensor/backend";
import { resultWriter } from "./epilogue.ts";
import { axesOf, dense, requireAtLeast } from "./memory.ts";

/** `count` neighbouring outputs that one weight joins to inputs a horizontal stride apart. */
type RunVisitor = (outStart: number, xStart: number, weightIndex: number, count: number) => void;

/** Visits every product of a convolution. The convolution and its two gradients differ only in what they sum. */
function forEachRun(out: View, x: View, weight: View, geometry: ConvGeometry, visit: RunVisitor): void {
  const { stride, padding, dilation, groups } = geometry;
  const [batch, outChannels, outHeight, outWidth] = axesOf(out, 4);
  const [xBatch, channels, height, width] = axesOf(x, 4);
  const [filters, groupChannels, tapRows, tapColumns] = axesOf(weight, 4);
  requireAtLeast("Stride, dilation and groups", 1, ...stride, ...dilation, groups);
  requireAtLeast("Padding", 0, ...padding);
  if (
    xBatch !== batch ||
    filters !== outChannels ||
    groupChannels * groups !== channels ||
    filters % groups
  ) {
    const [input, filter, output] = [x, weight, out].map((view) => formatShape(view.shape));
    throw new RangeError(`Convolving ${input} with ${filter} in ${groups} groups cannot give ${output}.`);
  }

  for (let item = 0; item < batch; item++) {
    for (let filter = 0; filter < filters; filter++) {
      const firstChannel = Math.floor(filter / (filters / groups)) * groupChannels;
      for (let tap = 0; tap < groupChannels * tapRows * tapColumns; tap++) {
        const channel = firstChannel + Math.floor(tap / (tapRows * tapColumns));
        const top = (Math.floor(tap / tapColumns) % tapRows) * dilation[0] - padding[0];
        const left = (tap % tapColumns) * dilation[1] - padding[1];
        // The output columns for which this tap falls inside the input.
        const first = Math.max(0, Math.ceil(-left / stride[1]));
        const end = Math.min(outWidth, Math.ceil((width - left) / stride[1]));
        for (let row = 0; row < outHeight; row++) {
          const xRow = row * stride[0] + top;
          if (xRow < 0 || xRow >= height) continue;
          visit(
            ((item * filters + filter) * outHeight + row) * outWidth + first,
            ((item * channels + channel) * height + xRow) * width + first * stride[1] + left,
            filter * groupChannels * tapRows * tapColumns + tap,
            end - first,
          );
        }
      }
    }
  }
}

export function conv(out: View, x: View, weight: View, geometry: ConvGeometry, epilogue?: Epilogue): void {
  const [, channels, height, width] = axesOf(out, 4);
  const store = resultWriter(out, channels, epilogue);
  const inputs = dense(x, x.shape);
  const weights = dense(weight, weight.shape);
  const sums = new Float64Array(sizeOf(out.shape));
  const step = geometry.stride[1];
  forEachRun(out, x, weight, geometry, (outStart, xStart, weightIndex, count) => {
    const factor = weights[weightIndex];
    for (let i = 0; i < count; i++) sums[outStart + i] += factor * inputs[xStart + i * step];
  });
  for (let i = 0; i < sums.length; i++) store(i, Math.floor(i / (height * width)) % channels, sums[i]);
}

export function convInputGradient(
  xGradient: View,
  outGradient: View,
  weight: View,
  geometry: ConvGeometry,
): void {
  const target = dense(xGradient, xGradient.shape);
  const incoming = dense(outGradient, outGradient.shape);
  const weights = dense(weight, weight.shape);
  const sums = new Float64Array(target.length);
  const step = geometry.stride[1];
  forEachRun(outGradient, xGradient, weight, geometry, (outStart, xStart, weightIndex, count) => {
    const factor = weights[weightIndex];
    for (let i = 0; i < count; i++) sums[xStart + i * step] += factor * incoming[outStart + i];
  });
  target.set(sums);
}

export function convWeightGradient(
  weightGradient: View,
  outGradient: View,
  x: View,
  geometry: ConvGeometry,
): void {
  const target = dense(weightGradient, weightGradient.shape);
  const incoming = dense(outGradient, outGradient.shape);
  const inputs = dense(x, x.shape);
  const sums = new Float64Array(target.length);
  const step = geometry.stride[1];
  forEachRun(outGradient, x, weightGradient, geometry, (outStart, xStart, weightIndex, count) => {
    let sum = 0;
    for (let i = 0; i < count; i++) sum += incoming[outStart + i] * inputs[xStart + i * step];
    sums[weightIndex] += sum;
  });
  target.set(sums);
}
