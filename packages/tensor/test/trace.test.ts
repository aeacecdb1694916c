import { expect, test } from "vitest";
import {
  batchNorm,
  conv1d,
  conv2d,
  dropout,
  linear,
  lstmCell,
  ones,
  Random,
  scope,
  trace,
} from "../src/index.ts";
import { backend, expectNoLeaks, of, valuesOf, watched } from "./setup.ts";

expectNoLeaks();
const scoped = (name, body) => test(name, () => scope(() => void body()));
const random = new Random(1);
const noise = (shape, placement = { backend }) => random.normal(shape, placement);
const opsOf = (traced) => traced.graph.nodes.map((node) => node.op);

function expectSame(actual, expected) {
  expect(actual.shape).toEqual(expected.shape);
  expect(valuesOf(actual)).toEqual(valuesOf(expected).map((value) => expect.closeTo(value, 3)));
}

function normOf(channels, placement = { backend }) {
  const [weight, bias, runningMean, spread] = noise([4, channels], placement).unbind();
  return { weight, bias, runningMean, runningVariance: spread.abs().add(0.5) };
}

scoped("a residual block becomes its convolutions, and replays without allocating", () => {
  const { backend, log, reset } = watched();
  const [first, second, shortcut] = [
    [4, 2, 3, 3],
    [4, 4, 1, 1],
    [4, 2, 1, 1],
  ].map((shape) => noise(shape, { backend }).requireGrad());
  const norms = [0, 1, 2].map(() => normOf(4, { backend }));
  const bias = noise([4], { backend });
  const block = (x) => {
    const inner = batchNorm(conv2d(x, first, bias, { padding: 1 }), norms[0]).relu();
    const main = batchNorm(conv2d(inner.clone(), second), norms[1]);
    x.exp(); // Unused.
    return main.add(batchNorm(conv2d(x, shortcut), norms[2])).leakyRelu(0.1);
  };
  using traced = trace(block, [noise([2, 2, 4, 4], { backend })]);
  expect(opsOf(traced)).toEqual(["conv", "conv", "conv"]);
  for (let run = 0; run < 2; run++) {
    const x = noise([2, 2, 4, 4], { backend });
    reset();
    const output = traced.run(x);
    expect(log.calls).toEqual(["copy", "conv", "conv", "conv"]);
    expectSame(output, block(x));
  }
});

const fusions = {
  "a bias and a ReLU": [["linear"], (x, w, v) => linear(x, w, v).add(v).relu()],
  "a channel's bias": [["conv"], (x, w, v) => v.unsqueeze(1).add(conv1d(x, w.unsqueeze(2)))],
  "a term that varies along time": [["conv", "binary"], (x, w, v) => conv1d(x, w.unsqueeze(2)).add(v)],
  "a result that is read twice": [
    ["linear", "unary", "binary"],
    (x, w) => ((y) => y.relu().add(y))(linear(x, w)),
  ],
  "a sum after the ReLU": [["linear", "binary"], (x, w) => linear(x, w).relu().add(x)],
  "a second residual": [["linear", "binary"], (x, w) => linear(x, w).add(x).add(x)],
  "a difference": [["linear", "binary"], (x, w) => x.sub(linear(x, w))],
  "a norm along another axis": [
    ["linear", "batchNorm"],
    (x, w, _, norm) => batchNorm(linear(x, w), norm).add(x).relu(),
  ],
  "a norm after a residual": [
    ["conv", "batchNorm"],
    (x, w, _, norm) => batchNorm(conv1d(x, w.unsqueeze(2)).add(x), norm),
  ],
  "a norm by the batch": [
    ["conv", "batchNorm"],
    (x, w) => batchNorm(conv1d(x, w.unsqueeze(2)), { training: true }),
  ],
  "a weight that varies": [["conv", "batchNorm"], (x, _w, _v, norm) => batchNorm(conv1d(x, x), norm)],
};

test.each(Object.keys(fusions))("fuses only where it may: %s", (name) =>
  scope(() => {
    const [ops, forward] = fusions[name];
    const constants = [noise([3, 3]), noise([3]), normOf(3)];
    using traced = trace((x) => forward(x, ...constants), [noise([3, 3, 3])]);
    expect(opsOf(traced)).toEqual(ops);
    const x = noise([3, 3, 3]);
    expectSame(traced.run(x), forward(x, ...constants));
  }),
);

scoped("buffers are reused", () => {
  const x = noise([1000]);
  const before = backend.liveBytes;
  using traced = trace((y) => Array.from({ length: 30 }).reduce((z) => z.tanh(), y), [x]);
  expect(opsOf(traced).length).toBe(30);
  expect(backend.liveBytes - before).toBe(4 * 4000); // The input, the output and two that take turns.
});

scoped("outputs can be fed back, whatever they are views of", () => {
  const weight = noise([8, 2]);
  const step = (hidden, cell) => {
    const next = lstmCell(linear(hidden, weight), cell);
    return [next.hidden, next.cell, hidden, next.cell, next.hidden.transpose(), weight];
  };
  let eager = [noise([3, 2]), noise([3, 2])];
  let replayed = eager;
  using traced = trace(step, eager);
  for (let i = 0; i < 3; i++) {
    eager = step(eager[0], eager[1]);
    replayed = traced.run(replayed[0], replayed[1]);
    for (const [place, output] of replayed.entries()) expectSame(output, eager[place]);
  }
});

scoped("dropout draws afresh from its generator", () => {
  const generator = new Random(9);
  const x = ones([64], { backend });
  using traced = trace((y) => dropout(y, 0.5, generator), [x]);
  const { state } = generator;
  const replays = [0, 1].map(() => valuesOf(traced.run(x)));
  generator.state = state;
  expect(replays).toEqual([0, 1].map(() => valuesOf(dropout(x, 0.5, generator))));
  expect(replays[0]).not.toEqual(replays[1]);
});

scoped("the graph names no size that the model did not", () => {
  using traced = trace((x) => x.flatten(1).slice(1, -3).reshape([-1, 3]), [noise([2, 4, 5])]);
  expect(traced.graph.nodes.map((node) => node.attributes)).toEqual([
    { axis: 1, count: 2, sizes: [-1] },
    { axis: 1, start: -3, step: 1 },
    { shape: [-1, 3] },
  ]);
});

test("a trace outlives the scope and the weights that it was made with", () => {
  using traced = scope(() => trace((x) => x.mul(of([2, 3])), [of([0, 0])]));
  expect(scope(() => valuesOf(traced.run(of([1, 1]))))).toEqual([2, 3]);
});

scoped("refuses what would replay wrongly", () => {
  const [x, weight] = [of([1, 2]), of([3, 4])];
  expect(() => trace((y) => y.mul(y.mul(weight).sum().itemSync()), [x])).toThrow("Reading a value");
  expect(() => trace((y) => weight.assign(y), [x])).toThrow("in place cannot be traced");
  expect(() => trace((y) => y.add(noise([2])), [x])).toThrow("random tensor cannot be traced");
  const traced = trace((y) => y.mul(weight.exp()), [x]);
  expect(() => traced.run(of([1]))).toThrow("traced as Tensor float32 [2] on cpu, but is Tensor float32 [1]");
  weight.markChanged();
  expect(() => traced.run(x)).toThrow("Trace again");
  traced.dispose();
  expect(() => traced.run(x)).toThrow("disposed");
});
