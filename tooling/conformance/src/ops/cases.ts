import {
  attention,
  avgPool1d,
  avgPool2d,
  batchNorm,
  cat,
  conv1d,
  conv2d,
  convTranspose1d,
  convTranspose2d,
  embedding,
  frames,
  irfft,
  layerNorm,
  linear,
  lstmCell,
  maxPool1d,
  maxPool2d,
  ones,
  overlapAdd,
  rfft,
  rmsNorm,
  stack,
  type Tensor,
  tensor,
  where,
  zeros,
} from "@melisma/tensor";

export type OpCase = (...inputs: Tensor[]) => Tensor;

const positive = (x: Tensor): Tensor => x.abs().add(0.5);
const flat = (...parts: Tensor[]): Tensor => cat(parts.map((part) => part.flatten()));
const spectrum = (x: Tensor): Tensor => flat(...Object.values(rfft(x)));
const picks = ({ backend }: Tensor): Tensor => tensor(Int32Array.of(2, 0, 2, 1), { backend, shape: [2, 2] });
const constant = (values: number[], { backend, dtype }: Tensor): Tensor => tensor(values, { backend, dtype });

function recurrence(x: Tensor, weight: Tensor, bias: Tensor): Tensor {
  let state = { hidden: zeros([1, 3], x), cell: zeros([1, 3], x) };
  const steps = x.unbind().map((frame) => {
    state = lstmCell(linear(state.hidden, weight, bias, { residual: frame }), state.cell);
    return state.hidden;
  });
  return stack(steps);
}

function runningStatistics(x: Tensor): Tensor {
  const running = { runningMean: zeros([3], x), runningVariance: ones([3], x) };
  return flat(batchNorm(x, { ...running, training: true, momentum: 0.3 }), ...Object.values(running));
}

function spectrogram(x: Tensor, window: Tensor): Tensor {
  const { real, imag } = rfft(frames(x, 4, 2).mul(window));
  return real.hypot(imag);
}

/** Each has a twin of the same name in tooling/oracle/tensor_ops.py, which gives its input shapes. */
// biome-ignore format: one case a line
export const opCases: Readonly<Record<string, OpCase>> = {
  neg: (x) => x.neg(),
  abs: (x) => x.abs(),
  sign: (x) => x.sign(),
  floor: (x) => x.floor(),
  clamp: (x) => x.clamp(-1, 1.5),
  pow: (x) => positive(x).pow(1.5).add(x.pow(3)).add(x.pow(1)).add(x.pow(0)),
  square: (x) => x.square(),
  sqrt: (x) => positive(x).sqrt(),
  rsqrt: (x) => positive(x).rsqrt(),
  reciprocal: (x) => positive(x).reciprocal(),
  exp: (x) => x.exp(),
  log: (x) => positive(x).log(),
  sin: (x) => x.sin(),
  cos: (x) => x.cos(),
  erf: (x) => x.erf(),
  tanh: (x) => x.tanh(),
  sigmoid: (x) => x.sigmoid(),
  softplus: (x) => x.softplus(),
  relu: (x) => x.relu(),
  leakyRelu: (x) => x.leakyRelu(0.2),
  elu: (x) => x.elu(1.5),
  gelu: (x) => x.gelu(),
  silu: (x) => x.silu(),
  "with numbers": (x) => x.affine(2, -1).add(0.5).mul(3).div(7).sub(1).maximum(-2).minimum(0),
  add: (a, b) => a.add(b, 0.5),
  sub: (a, b) => a.sub(b),
  mul: (a, b) => a.mul(b),
  div: (a, b) => a.div(positive(b)),
  maximum: (a, b) => a.maximum(b),
  minimum: (a, b) => a.minimum(b),
  hypot: (a, b) => a.hypot(b),
  atan2: (a, b) => a.atan2(b),
  "one input used often": (x) => x.add(x).mul(x).sub(x.relu()).add(x.maximum(x)),
  "a gradient shared by two branches": (a, b) => a.tanh().add(b.relu()).exp().add(b),
  comparisons: (a, b) => a.mul(a.lt(b).add(a.ge(1), 2).add(b.gt(a), 4).add(a.le(0), 8).add(a.ne(b), 16)),
  where: (a, b) => where(a.gt(0), a, b),
  maskedFill: (x) => x.maskedFill(x.select(0, 0).gt(0), 9),
  reshape: (x) => x.permute([2, 0, 1]).reshape([-1, 3]).reshape([3, 4]),
  regroup: (x) => x.flatten(0, 1).unsqueeze(-1).unflatten(0, [3, -1]).squeeze(3),
  expand: (x) => x.expand([2, -1, 3]),
  slice: (x) => flat(x.slice(1, 1, -1, 2), x.slice(0, -2), x.slice(1, 4, 99), x.slice(1, 3, 2)),
  select: (x) => x.select(1, -1).mul(x.select(1, 0)).add(x.sum(1)),
  flip: (x) => x.flip(1),
  split: (x) => flat(...x.split([2, 3], 1).reverse(), x.chunk(2, 1)[1], x.unbind()[1]),
  copies: (x) => x.transpose().contiguous().clone(),
  cat: (a, b) => cat([a, b, a], -1),
  stack: (a, b) => stack([a, b], 1),
  "pad with a number": (x) => x.pad(1, 1, 2, 7),
  "pad by reflection": (x) => x.pad(-1, 3, 2, "reflect"),
  "pad by replication": (x) => x.pad(-1, 3, 2, "replicate"),
  repeatInterleave: (x) => x.repeatInterleave(2, 0),
  indexSelect: (x) => x.indexSelect(1, picks(x)),
  embedding: (x) => embedding(picks(x), x),
  gather: (x) => flat(x.gather(0, picks(x)), x.transpose().gather(1, picks(x))),
  sum: (x) => flat(x.sum(), x.sum(1), x.sum([0, 2]), x.sum([1, 2])),
  mean: (x) => x.mean([0, -1], true),
  max: (x) => x.max(1),
  min: (x) => x.min([0, 2]),
  "max of equals": (x) => cat([x, x], 1).max(1),
  argmax: (x) => x.gather(1, x.argmax(1, true)),
  variance: (x) => flat(x.variance(1), x.variance(undefined, false, 0)),
  norm: (x) => flat(x.norm([1, 2]), x.mul(0).norm()),
  logSumExp: (x) => x.logSumExp([0, 2]),
  cumsum: (x) => x.cumsum(0),
  softmax: (x) => x.softmax(1),
  logSoftmax: (x) => x.logSoftmax(),
  matmul: (a, b) => a.matmul(b),
  "matmul with broadcasting": (a, b) => a.matmul(b),
  "matmul of one matrix by many": (a, b) => a.matmul(b),
  "matmul of vectors": (a, b) => flat(a.matmul(b), b.matmul(a), a.matmul(a)),
  "matmul step by step": (weights, memory) => cat(weights.split(1, 1).map((row) => row.matmul(memory)), 1),
  linear: (x, w) => linear(x, w),
  "linear, fused": (x, w, b, residual) => linear(x, w, b, { residual, reluSlope: 0.1 }),
  conv1d: (x, w, b) => conv1d(x, w, b, { stride: 2, padding: 1 }),
  "conv1d, same": (x, w) => conv1d(x, w, undefined, { padding: "same", groups: 2 }),
  "conv1d, causal": (x, w) => conv1d(x, w, undefined, { padding: [3, 0], dilation: 3 }),
  conv2d: (x, w) => conv2d(x, w, undefined, { stride: [2, 1], padding: [1, 0], dilation: [1, 2], groups: 2 }),
  "conv2d, fused": (x, w, b, residual) => conv2d(x, w, b, { padding: 1, residual, reluSlope: 0 }),
  convTranspose1d: (x, w, b) => convTranspose1d(x, w, b, { stride: 3, padding: 1, outputPadding: 2 }),
  convTranspose2d: (x, w, b) =>
    convTranspose2d(x, w, b, { stride: [2, 1], padding: [0, 1], outputPadding: [1, 0], groups: 2, dilation: [1, 2] }),
  maxPool1d: (x) => maxPool1d(x, 2),
  avgPool1d: (x) => avgPool1d(x, 3, { stride: 1, padding: 1 }),
  maxPool2d: (x) => maxPool2d(x, 3, { stride: 2, padding: 1 }),
  avgPool2d: (x) => avgPool2d(x, [2, 3], { stride: [2, 1] }),
  batchNorm: (x, weight, bias) => batchNorm(x, { weight, bias, training: true }),
  "batchNorm, relu": (x, weight, bias) => batchNorm(x, { weight, bias, training: true, reluSlope: 0 }),
  "batchNorm, leaky": (x, weight, bias) => batchNorm(x, { weight, bias, training: true, reluSlope: 0.1 }),
  "batchNorm, residual": (x, weight, bias, residual) => batchNorm(x, { weight, bias, training: true, residual, reluSlope: 0 }),
  "batchNorm, running statistics": runningStatistics,
  "batchNorm, evaluating": (x, weight, bias, residual) =>
    batchNorm(x, { weight, bias, runningMean: constant([0.5, -1, 0], x), runningVariance: constant([1, 2, 0.25], x), residual, reluSlope: 0 }),
  layerNorm: (x, w, b) => layerNorm(x, w, b),
  "layerNorm, plain": (x) => layerNorm(x, undefined, undefined, 0.1),
  rmsNorm: (x, w) => rmsNorm(x, w),
  lstmCell: (gates, cell) => flat(...Object.values(lstmCell(gates, cell))),
  "lstmCell, cell alone": (gates, cell) => lstmCell(gates, cell).cell,
  "lstmCell step by step": recurrence,
  attention: (q, k, v) => attention(q, k, v),
  "attention, causal": (q, k, v) => attention(q, k, v, { causal: true }),
  "attention, mask and bias": (q, k, v, bias) => attention(q, k, v, { mask: constant([1, 0, 1], q), bias, scale: 0.3 }),
  frames: (x) => frames(x, 3, 2),
  overlapAdd: (x) => overlapAdd(x, 2),
  "rfft, even": spectrum,
  "rfft, odd": spectrum,
  "rfft, short": (x) => flat(spectrum(x), spectrum(x.slice(0, 0, 1))),
  "rfft, real part": (x) => rfft(x).real,
  "irfft, even": (real, imag) => irfft({ real, imag }),
  "irfft, odd": (real, imag) => irfft({ real, imag }, 5),
  spectrogram,
};
