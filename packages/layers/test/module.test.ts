import { cpu } from "@melisma/backend-cpu";
import { cat, noGrad, ones, Random, scope, tensor, trace } from "@melisma/tensor";
import { encodeSafetensors, openWeights } from "@melisma/tensor/files";
import { describe, expect, test } from "vitest";
import * as nn from "../src/index.ts";
import { expectClose, fixture } from "./reference.ts";

const backend = cpu();
const noise = (shape) => new Random(1).normal(shape, { backend });

class Net extends nn.Module {
  inputLayer = new nn.Linear(2, 3, { bias: false });
  stack = new nn.Sequential([new nn.BatchNorm(3), (x) => x.relu(), new nn.Dropout(0.5), new nn.Linear(3, 1)]);
  heads = [{ outGain: new nn.Parameter([1], nn.constant(2)) }];
  tied = this.inputLayer;
  self = this;
}

describe("Module", () => {
  test("names its state as PyTorch does, and counts a tied parameter once", async () => {
    const net = new Net().initialize({ backend });
    expect(Object.keys(await net.stateDict()).join(" ")).toBe(
      "input_layer.weight stack.0.weight stack.0.bias stack.0.running_mean stack.0.running_var " +
        "stack.3.weight stack.3.bias heads.0.out_gain tied.weight",
    );
    expect(net.parameterCount).toBe(6 + 6 + 4 + 1);
  });

  test("the seed decides the weights, which survive a file", async () => {
    const [a, b, c] = await Promise.all(
      [1, 1, 2].map((seed) => new Net().initialize({ backend, seed }).stateDict()),
    );
    expect(a).toEqual(b);
    expect(a).not.toEqual(c);
    const { "input_layer.weight": _, ...untied } = a;
    const loaded = await new Net().load(await openWeights(encodeSafetensors(untied)));
    expect(await loaded.stateDict()).toEqual(a);
    expect(loaded.backend.name).toBe("wasm");
  });

  test.each([
    ["weight", new nn.Linear(100, 100), Math.sqrt(1 / 300)],
    ["weight", new nn.Conv2d(40, 40, 5, { groups: 2 }), Math.sqrt(1 / 1500)],
    ["weight", new nn.ConvTranspose1d(100, 25, 4), Math.sqrt(1 / 300)],
    ["weight", new nn.Embedding(100, 100), 1],
    ["weight_ih_l0", new nn.Lstm(100, 25), Math.sqrt(1 / 75)],
    ["in_proj_weight", new nn.MultiheadAttention(64, 2), Math.sqrt(2 / 256)],
    ["layer1.0.conv3.weight", new nn.ResNet({ blocks: [1], classes: 1 }), Math.sqrt(2 / 256)],
  ])("initialises with PyTorch's spread: %s of case %#", (name, module, deviation) => {
    const { value } = module.initialize({ backend }).parameters().get(name);
    expect(value.square().mean().sqrt().itemSync() / deviation).toBeCloseTo(1, 1);
  });

  test("a failed load says why, and changes and leaks nothing", async () => {
    const net = new Net().initialize({ backend, seed: 1 });
    const before = await net.stateDict();
    const other = await new Net().initialize({ backend, seed: 2 }).stateDict();
    const { "stack.3.bias": bias, ...short } = other;
    const baseline = backend.liveBytes;
    await expect(net.load(short)).rejects.toThrow(/no tensor "stack.3.bias" of shape \[1\]/);
    await expect(net.load({ ...other, more: bias })).rejects.toThrow(/no place for tensor "more"/);
    await expect(net.load({ ...other, "stack.0.bias": bias })).rejects.toThrow(
      /"stack.0.bias".*\[1\].*\[3\]/,
    );
    await expect(
      net.load({ ...other, "stack.3.bias": { ...bias, data: new Float32Array(2) } }),
    ).rejects.toThrow();
    await expect(net.load("net.safetensors")).rejects.toThrow(/openWeightFile/);
    expect(await net.stateDict()).toEqual(before);
    expect(backend.liveBytes).toBe(baseline);

    await net.load({ ...short, more: bias }, { allowMissing: true, allowExtra: true });
    expect(await net.stateDict()).toEqual({ ...other, "stack.3.bias": before["stack.3.bias"] });
  });

  test("has no weights before initialize()", () => {
    expect(() => new nn.Linear(2, 2).forward(noise([2]))).toThrow(/initialize\(\) or load\(\)/);
  });

  test("a frozen model records no history", () => {
    const layer = new nn.Linear(2, 2).freeze().initialize({ backend });
    expect(layer.forward(noise([2])).requiresGrad).toBe(false);
    expect(layer.freeze(false).forward(noise([2])).requiresGrad).toBe(true);
  });
});

test("dropout follows the seed and the mode", () => {
  const x = ones([1000], { backend });
  const drop = (seed) => new nn.Dropout(0.25).initialize({ seed }).forward(x).dataSync();
  expect(drop(1)).toEqual(drop(1));
  expect(drop(1)).not.toEqual(drop(2));
  expect(drop(1).filter((value) => value === 0).length / 1000).toBeCloseTo(0.25, 1);
  expect(new nn.Sequential([new nn.Dropout()]).eval().forward(x).dataSync()).toEqual(x.dataSync());
});

describe("weight norm", () => {
  test("starts with the plain layer's weight", () => {
    const run = (weightNorm) =>
      new nn.Conv1d(2, 3, 3, { weightNorm }).initialize({ backend }).forward(noise([1, 2, 5]));
    expectClose(run(true).dataSync(), run(false).dataSync());
  });

  test.each([
    ["weightNorm", new nn.ConvTranspose1d(3, 2, 4, { stride: 2 })],
    ["parametrized", new nn.Linear(3, 2)],
  ])("is folded when a plain layer loads it: %s", async (name, layer) => {
    const file = (await fixture("layers")).under(name);
    await layer.load(file.under("state"), { backend });
    const { data, shape } = await file.read("input.0");
    expectClose(
      layer.forward(tensor(data, { backend, shape })).dataSync(),
      (await file.read("output.0")).data,
    );
  });
});

describe("stepping equals a whole pass", () => {
  test.each([nn.Lstm, nn.Gru])("for recurrent layer %#", (Layer) => {
    const layer = new Layer(3, 2, { layers: 2 }).initialize({ backend });
    const x = noise([2, 5, 3]);
    const head = layer.forward(x.slice(1, 0, 2));
    const tail = layer.forward(x.slice(1, 2), { state: head.state });
    expectClose(cat([head.output, tail.output], 1).dataSync(), layer.forward(x).output.dataSync());
    expect(() => layer.forward(x, { lengths: [6, 1] })).toThrow(/lengths.*0 to 5/);
  });

  test("for attention with a cache that grows", () => {
    const layer = new nn.MultiheadAttention(6, 2).initialize({ backend });
    const x = noise([2, 7, 6]);
    const baseline = backend.liveBytes;
    const cache = new nn.KeyValueCache(2);
    scope(() => {
      const pieces = x
        .split([2, 1, 3, 1], 1)
        .map((piece) => noGrad(() => layer.forward(piece, { cache, causal: true })));
      expectClose(cat(pieces, 1).dataSync(), layer.forward(x, { causal: true }).dataSync());
      expect(cache.length).toBe(7);
      expect(() => layer.forward(x.slice(0, 1), { cache })).toThrow(/\[2, 2, steps, 3\].*\[1, 2, 7, 3\]/);
    });
    cache.dispose();
    expect(backend.liveBytes).toBe(baseline);
  });
});

describe("masked losses", () => {
  const make = (values) => tensor(values, { backend });

  test.each([nn.mseLoss, nn.l1Loss, nn.binaryCrossEntropy, nn.crossEntropy])(
    "%o ignores what padding holds",
    (measure) => {
      const labelled = measure === nn.crossEntropy;
      const x = make([0.5, 2, Number.NaN, Number.POSITIVE_INFINITY]).reshape([2, 2]).requireGrad();
      const y = labelled ? make(Int32Array.of(1, -100)) : make([1, 0, Number.NaN, 7]).reshape([2, 2]);
      const mask = make(labelled ? [1, 0] : [[1], [0]]);
      const loss = measure(x, y, { mask });
      expect(loss.itemSync()).toBeCloseTo(measure(x.slice(0, 0, 1), y.slice(0, 0, 1)).itemSync(), 6);
      loss.backward();
      expectClose(x.grad.dataSync().slice(2), [0, 0]);
      expectClose(measure(x, y, { mask: mask.mul(0) }).dataSync(), [0]);
    },
  );

  test("a target of another shape does not broadcast", () => {
    expect(() => nn.mseLoss(noise([3, 1]), noise([3]))).toThrow(/\[3, 1\].*\[3\]/);
  });
});

test.each([
  [nn.cosineSchedule({ warmup: 0.2, final: 0.1 }), [0.5, 1, 0.55, 0.1]],
  [nn.linearSchedule({ warmup: 0, hold: 0.2 }), [1, 1, 0.5, 0]],
  [nn.exponentialSchedule({ warmup: 0.2 }), [0.5, 1, 0.1, 0.01]],
  [nn.stepSchedule([0.2, 0.9], 0.5), [1, 0.5, 0.5, 0.25]],
])("schedule %#", (schedule, expected) => {
  expectClose([0.1, 0.2, 0.6, 1].map(schedule), expected, "", 1e-12);
});

test("a trace notices that an optimiser has moved on", () => {
  const layer = new nn.Linear(2, 1).initialize({ backend });
  const x = noise([1, 2]);
  using traced = trace((input) => layer.forward(input), [x]);
  layer.forward(x).backward();
  new nn.Adam(layer).step();
  expect(() => traced.run(x)).toThrow(/changed/);
});
