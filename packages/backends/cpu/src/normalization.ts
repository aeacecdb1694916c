import type { BatchNormStatistics, Epilogue, Shape, View } from "@melisma/tensor/backend";
import { resultWriter } from "./epilogue.ts";
import { axesOf, dense } from "./memory.ts";

function forEachInChannel(
  [outer, channels, inner]: Shape,
  channel: number,
  visit: (index: number) => void,
): void {
  for (let o = 0; o < outer; o++) for (let i = 0; i < inner; i++) visit((o * channels + channel) * inner + i);
}

function sumOverChannel(shape: Shape, channel: number, term: (index: number) => number): number {
  let sum = 0;
  forEachInChannel(shape, channel, (index) => {
    sum += term(index);
  });
  return sum;
}

function sumOver(count: number, term: (index: number) => number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += term(i);
  return sum;
}

export function moments(mean: View, variance: View, x: View): void {
  const [outer, channels, inner] = axesOf(x, 3);
  const values = dense(x, x.shape);
  const means = dense(mean, [channels]);
  const variances = dense(variance, [channels]);
  for (let channel = 0; channel < channels; channel++) {
    const center = sumOverChannel(x.shape, channel, (i) => values[i]) / (outer * inner);
    means[channel] = center;
    variances[channel] = sumOverChannel(x.shape, channel, (i) => (values[i] - center) ** 2) / (outer * inner);
  }
}

export function scaleChannels(out: View, x: View, scale: View, epilogue?: Epilogue): void {
  const channels = axesOf(out, 3)[1];
  const values = dense(x, out.shape);
  const scales = dense(scale, [channels]);
  const store = resultWriter(out, channels, epilogue);
  for (let channel = 0; channel < channels; channel++) {
    forEachInChannel(x.shape, channel, (i) => store(i, channel, values[i] * scales[channel]));
  }
}

export function batchNormGradient(
  gradients: { readonly x: View; readonly weight: View; readonly bias: View },
  outGradient: View,
  x: View,
  statistics: BatchNormStatistics,
  reluOut?: View,
): void {
  const [outer, channels, inner] = axesOf(x, 3);
  const [values, incoming, xGradients] = [x, outGradient, gradients.x].map((view) => dense(view, x.shape));
  const [means, inverseDeviations, weights, weightGradients, biasGradients] = [
    statistics.mean,
    statistics.inverseDeviation,
    statistics.weight,
    gradients.weight,
    gradients.bias,
  ].map((view) => dense(view, [channels]));
  const activations = reluOut && dense(reluOut, x.shape);
  const passed = (i: number): number => (!activations || activations[i] > 0 ? incoming[i] : 0);

  for (let channel = 0; channel < channels; channel++) {
    const normalized = (i: number): number => (values[i] - means[channel]) * inverseDeviations[channel];
    const forBias = sumOverChannel(x.shape, channel, passed);
    const forWeight = sumOverChannel(x.shape, channel, (i) => passed(i) * normalized(i));
    const scale = weights[channel] * inverseDeviations[channel];
    biasGradients[channel] = forBias;
    weightGradients[channel] = forWeight;
    forEachInChannel(x.shape, channel, (i) => {
      xGradients[i] = scale * (passed(i) - (forBias + normalized(i) * forWeight) / (outer * inner));
    });
  }
}

export function layerNorm(
  out: View,
  x: View,
  epsilon: number,
  center: boolean,
  weight?: View,
  bias?: View,
): void {
  const n = axesOf(x, 2)[1];
  const values = dense(x, x.shape);
  const target = dense(out, x.shape);
  const weights = weight && dense(weight, [n]);
  const biases = bias && dense(bias, [n]);
  for (let start = 0; start < values.length; start += n) {
    const mean = center ? sumOver(n, (i) => values[start + i]) / n : 0;
    const deviation = Math.sqrt(sumOver(n, (i) => (values[start + i] - mean) ** 2) / n + epsilon);
    for (let i = 0; i < n; i++) {
      target[start + i] = ((values[start + i] - mean) / deviation) * (weights?.[i] ?? 1) + (biases?.[i] ?? 0);
    }
  }
}

export function softmax(out: View, x: View, logarithm: boolean): void {
  const n = axesOf(x, 2)[1];
  const values = dense(x, x.shape);
  const target = dense(out, x.shape);
  for (let start = 0; start < values.length; start += n) {
    let peak = -Infinity;
    for (let i = 0; i < n; i++) peak = Math.max(peak, values[start + i]);
    const total = sumOver(n, (i) => Math.exp(values[start + i] - peak));
    for (let i = start; i < start + n; i++) {
      target[i] = logarithm ? values[i] - peak - Math.log(total) : Math.exp(values[i] - peak) / total;
    }
  }
}
