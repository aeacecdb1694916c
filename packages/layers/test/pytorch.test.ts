import { cpu } from "@melisma/backend-cpu";
import { wasm } from "@melisma/backend-wasm";
import { cat, scope, tensor } from "@melisma/tensor";
import { describe, expect, test } from "vitest";
import * as nn from "../src/index.ts";
import { expectAsPyTorch, expectClose, fixture } from "./reference.ts";

const [layers, losses, blocks, paths] = await Promise.all(
  ["layers", "losses", "blocks", "optimizers"].map(fixture),
);

const deep = { layers: 2, bidirectional: true };
const recur = (lengths) => (module, x) => {
  const { output, state } = module.forward(x, { lengths });
  return [output, ...Object.values(state)];
};

const layerCases = {
  linear: () => [new nn.Linear(3, 4)],
  embedding: () => [new nn.Embedding(5, 3, { paddingIndex: 0 })],
  conv1d: () => [new nn.Conv1d(4, 2, 3, { stride: 2, padding: 2, dilation: 2, groups: 2 })],
  conv1dSame: () => [new nn.Conv1d(2, 2, 4, { padding: "same", bias: false })],
  conv2d: () => [new nn.Conv2d(2, 3, [3, 2], { stride: [2, 1], padding: [1, 0] })],
  convTranspose1d: () => [
    new nn.ConvTranspose1d(4, 2, 4, { stride: 2, padding: 1, outputPadding: 1, groups: 2 }),
  ],
  convTranspose2d: () => [new nn.ConvTranspose2d(2, 3, 3, { stride: [2, 1], padding: [1, 0] })],
  weightNorm: () => [new nn.ConvTranspose1d(3, 2, 4, { stride: 2, weightNorm: true })],
  parametrized: () => [new nn.Linear(3, 2, { weightNorm: true })],
  maxPool1d: () => [new nn.MaxPool1d(2)],
  avgPool1d: () => [new nn.AvgPool1d(3, { stride: 2, padding: 1 })],
  maxPool2d: () => [new nn.MaxPool2d(3, { stride: 2, padding: 1 })],
  avgPool2d: () => [new nn.AvgPool2d([2, 1])],
  batchNorm: () => [new nn.BatchNorm(3, { momentum: 0.3 })],
  batchNormEval: () => [new nn.BatchNorm(3).eval()],
  layerNorm: () => [new nn.LayerNorm(4)],
  rmsNorm: () => [new nn.RmsNorm(4)],
  lstmCell: () => [
    new nn.LstmCell(3, 2),
    (m, x, hidden, cell) => Object.values(m.forward(x, { hidden, cell })),
  ],
  gruCell: () => [new nn.GruCell(3, 2), (m, x, hidden) => m.forward(x, { hidden }).hidden],
  lstm: () => [new nn.Lstm(3, 2), recur()],
  lstmPadded: () => [new nn.Lstm(3, 2, deep), recur([2, 4, 1])],
  gruPadded: () => [new nn.Gru(3, 2, deep), recur([2, 4, 1])],
  selfAttention: () => [new nn.MultiheadAttention(6, 2), (m, x) => m.forward(x, { causal: true })],
  crossAttention: () => [
    new nn.MultiheadAttention(6, 2),
    (m, x, source) => {
      const mask = tensor([1, 1, 1, 1, 1, 1, 0, 0], { backend: x.backend, shape: [2, 1, 1, 4] });
      return m.forward(x, { source, mask });
    },
  ],
};

const rows = (x) => tensor([1, 1, 0, 1], { backend: x.backend });
const weights = (x) => tensor([0.5, 2, 1], { backend: x.backend });
const lossCases = {
  mse: nn.mseLoss,
  mseMasked: (x, y) => nn.mseLoss(x, y, { mask: rows(x).unsqueeze(1) }),
  l1Masked: (x, y) => nn.l1Loss(x, y, { mask: rows(x).unsqueeze(1) }),
  bce: (x, y) => nn.binaryCrossEntropy(x.mul(30), y),
  bceWeighted: (x, y) =>
    nn.binaryCrossEntropy(x, y, { mask: rows(x).unsqueeze(1), positiveWeight: weights(x) }),
  crossEntropy: nn.crossEntropy,
  crossEntropySoft: (x, y) => nn.crossEntropy(x, y, { labelSmoothing: 0.1 }),
  crossEntropyWeighted: (x, y) =>
    nn.crossEntropy(x, y, { mask: rows(x), classWeights: weights(x), labelSmoothing: 0.1 }),
};

const blockCases = {
  identity: () => new nn.BottleneckBlock(8, 2),
  widening: () => new nn.BottleneckBlock(3, 2),
  oddStrided: () => new nn.BottleneckBlock(8, 2, { stride: 2 }),
  evaluating: () => new nn.BottleneckBlock(3, 2, { stride: 2 }).eval(),
};

const optimizerCases = {
  sgd: (model) => new nn.Sgd(model, { learningRate: 0.01 }),
  momentum: (model) => new nn.Sgd(model, { learningRate: 0.01, momentum: 0.9, weightDecay: 0.1 }),
  nesterov: (model) => new nn.Sgd(model, { learningRate: 0.01, momentum: 0.9, nesterov: true }),
  adam: (model) => new nn.Adam(model, { learningRate: 0.1, betas: [0.8, 0.9], weightDecay: 0.1 }),
  adamW: (model) => new nn.AdamW(model, { learningRate: 0.1 }),
  clipped: (model) => new nn.Sgd(model, { learningRate: 0.1 }),
};

class Weights extends nn.Module {
  parts = [[1, -2], [0.5]].map(
    (values) => new nn.Parameter([values.length], (_, where) => tensor(values, where)),
  );
  all = () => cat(this.parts.map((part) => part.value));
}

describe.each([cpu(), wasm()])("as PyTorch, on $name", (backend) => {
  test.each(Object.keys(layerCases))("%s", async (name) => {
    const [module, run] = layerCases[name]();
    await expectAsPyTorch(
      layers.under(name),
      backend,
      module,
      run && ((...inputs) => run(module, ...inputs)),
    );
  });

  test.each(Object.keys(lossCases))("loss %s", async (name) => {
    await expectAsPyTorch(losses.under(name), backend, new nn.Sequential([]), lossCases[name]);
  });

  test.each(Object.keys(blockCases))("bottleneck %s", async (name) => {
    await expectAsPyTorch(blocks.under(name), backend, blockCases[name]());
  });

  test.each(Object.keys(optimizerCases))("optimiser %s, saved and loaded after each step", async (name) => {
    const baseline = backend.liveBytes;
    const model = new Weights().initialize({ backend });
    let state = {};
    for (let step = 0; step < 5; step++) {
      using optimizer = await optimizerCases[name](model).load(state);
      scope(() => model.all().pow(4).sum().backward());
      if (name === "clipped") await nn.clipGradientNorm(model, 3);
      optimizer.step();
      state = await optimizer.stateDict();
    }
    expectClose(await scope(() => model.all().data()), (await paths.read(name)).data, name, 1e-5);
    model.dispose();
    expect(backend.liveBytes).toBe(baseline);
  });
});
