// Each op's rule is checked against PyTorch in tooling/conformance.
import { cpu } from "@melisma/backend-cpu";
import { BatchNorm, BottleneckBlock, Gru, Lstm, ResNet } from "@melisma/layers";
import { openOnnx } from "@melisma/onnx";
import { encodeOnnx, exportOnnx } from "@melisma/onnx/export";
import {
  attention,
  conv1d,
  dropout,
  frames,
  noGrad,
  overlapAdd,
  Random,
  scope,
  trace,
} from "@melisma/tensor";
import { findModelHeader } from "@melisma/tensor/files";
import * as runtime from "onnxruntime-node";
import { expect, test, vi } from "vitest";

const backend = cpu();
const load = async (bytes) => (await openOnnx(bytes)).createSession({ runtime, threads: 1 });

/** At shapes that were never traced. */
async function expectSame(bytes, forward, ...shapes) {
  await using session = await load(bytes);
  for (const shape of shapes) {
    using x = new Random(3).normal(shape, { backend });
    const expected = scope(() =>
      [noGrad(() => forward(x))].flat().map((y) => ({ shape: y.shape, data: y.dataSync() })),
    );
    const actual = Object.values(await session.run({ x: { data: x.dataSync(), shape } }));
    expect(actual.map((y) => y.shape)).toEqual(expected.map((y) => y.shape));
    const errors = actual.flatMap(({ data }, i) =>
      [...data].map((value, at) => Math.abs(value - expected[i].data[at])),
    );
    expect(Math.max(...errors)).toBeLessThan(1e-4);
  }
}

test("a ResNet takes any batch and size, and carries its configuration", async () => {
  const config = { blocks: [1, 2], widths: [2, 3], classes: 5, zeroInitResidual: false };
  using network = new ResNet(config).initialize({ backend, seed: 1 }).eval();
  const forward = (x) => network.forward(x);
  const header = { kind: "resnet", version: 1, config };
  const { liveBytes } = backend;
  const inputs = { x: ["batch", 3, "height", "width"] };
  const bytes = await exportOnnx(forward, {
    backend,
    inputs,
    outputs: { y: ["batch", 5] },
    header,
    metadata: { author: "é" },
  });
  expect(backend.liveBytes).toBe(liveBytes);
  await expectSame(bytes, forward, [1, 3, 9, 20], [3, 3, 17, 5]);
  const file = await openOnnx(bytes);
  expect(file.inputs).toEqual([{ name: "x", type: "float32", shape: inputs.x }]);
  expect(findModelHeader(file)).toEqual(header);
  expect(file.metadata.get("author")).toBe("é");
});

test("a BottleneckBlock's own graph is encoded", async () => {
  using block = new BottleneckBlock(3, 2, {
    backend,
    stride: 2,
    inputHeight: 4,
    inputWidth: 4,
    zeroInitResidual: false,
  }).eval();
  using traced = block.exportComputationGraph();
  const bytes = await encodeOnnx(traced.graph, {
    inputs: { x: ["batch", 3, "h", "w"] },
    outputs: { y: ["batch", 8, "rows", "columns"] },
  });
  await expectSame(bytes, (x) => block.forward(x), [2, 3, 7, 10]);
});

test("an LSTM takes any length, with a state or without", async () => {
  using lstm = new Lstm(3, 4, { layers: 2, bidirectional: true }).initialize({ backend, seed: 1 }).eval();
  const forward = (x) => {
    const { output, state } = lstm.forward(x, { state: lstm.forward(x).state });
    return [output, state.hidden, state.cell];
  };
  const last = [4, "batch", 4];
  const outputs = { y: ["batch", "time", 8], hidden: last, cell: last };
  await expectSame(
    await exportOnnx(forward, { backend, inputs: { x: ["batch", "time", 3] }, outputs }),
    forward,
    [1, 1, 3],
    [3, 7, 3],
  );
  scope(() => {
    const [example, x] = [1, 2].map((seed) => new Random(seed).normal([2, 5, 3], { backend }));
    using traced = trace(forward, [example]);
    expect(traced.run(x).map((y) => y.dataSync())).toEqual(forward(x).map((y) => y.dataSync()));
  });
});

test("views, attention and frames keep their axes free", async () => {
  const forward = (x) => {
    const heads = x.unflatten(2, [2, -1]).transpose(1, 2);
    const attended = attention(heads.slice(2, 1), heads, heads.flip(2), { causal: true });
    return overlapAdd(frames(attended.flatten(1, 2).flatten(1).add(x.fullLike(1).sum()), 5, 2), 3);
  };
  const bytes = await exportOnnx(forward, {
    backend,
    inputs: { x: ["batch", "time", 6] },
    outputs: { y: ["batch", "samples"] },
  });
  await expectSame(bytes, forward, [1, 3, 6], [3, 5, 6]);
});

test("1-D convolutions give the same when they run as 2-D ones", async () => {
  using weight = new Random(1).normal([4, 32, 3], { backend });
  using bias = new Random(2).normal([4], { backend });
  const forward = (x) => conv1d(x, weight, bias, { stride: 2, padding: [3, 1], dilation: 2, groups: 2 });
  const file = await openOnnx(
    await exportOnnx(forward, { backend, inputs: { x: [1, 64, "n"] }, outputs: { y: [1, 4, "m"] } }),
  );
  const create = vi.fn((...parameters) => runtime.InferenceSession.create(...parameters));
  await using session = await file.createSession({
    runtime: { ...runtime, InferenceSession: { create } },
    threads: 1,
    planarConvolutions: true,
  });
  expect(Buffer.from(create.mock.calls[0][0]).includes("Unsqueeze")).toBe(process.arch === "x64");
  using x = new Random(3).normal([1, 64, 9], { backend });
  const { y } = await session.run({ x: { data: x.dataSync(), shape: x.shape } });
  expect([...y.data]).toEqual(
    [...scope(() => forward(x).dataSync())].map((value) => expect.closeTo(value, 3)),
  );
});

test("dropout still draws", async () => {
  const bytes = await exportOnnx((x) => dropout(x, 0.25, new Random(0)), {
    backend,
    inputs: { x: ["n"] },
    outputs: { y: ["n"] },
  });
  await using session = await load(bytes);
  const { y } = await session.run(
    { x: { data: new Float32Array(4000).fill(3), shape: [4000] } },
    { random: new Random(1) },
  );
  expect(new Set(y.data)).toEqual(new Set([0, 4]));
  expect(y.data.filter((value) => value === 0).length / 4000).toBeCloseTo(0.25, 1);
});

test("ports can be int64 and bool", async () => {
  const bytes = await exportOnnx((ids, mask) => [ids.maskedFill(mask, -1), ids.lt(5)], {
    backend,
    inputs: { ids: { shape: ["n"], type: "int64" }, mask: { shape: ["n"], type: "bool" } },
    outputs: { kept: { shape: ["n"], type: "int64" }, small: { shape: ["n"], type: "bool" } },
  });
  await using session = await load(bytes);
  const { kept, small } = await session.run({
    ids: { data: [4, 7], shape: [2] },
    mask: { data: [0, 1], shape: [2] },
  });
  expect([kept.data, small.data]).toEqual([BigInt64Array.of(4n, -1n), Uint8Array.of(1, 0)]);
});

test("refuses what would be wrong in the file", async () => {
  using gru = new Gru(3, 3).initialize({ backend }).eval();
  using norm = new BatchNorm(3).initialize({ backend });
  const shape = ["batch", "time", 3];
  const attempt = (forward, outputs = { y: shape }) =>
    exportOnnx(forward, { backend, inputs: { x: shape }, outputs });
  await expect(attempt((x) => gru.forward(x).output)).rejects.toThrow('"batch" and "time" cannot be free');
  await expect(attempt((x) => x.div(x.dim(1)))).rejects.toThrow('The axis "time" cannot be free');
  await expect(attempt((x) => norm.forward(x.transpose(), { track: false }).transpose())).rejects.toThrow(
    "eval()",
  );
  await expect(attempt((x) => x.relu(), { y: ["batch", 3] })).rejects.toThrow("traced as [2, 2, 3]");
  await expect(attempt((x) => [x, x])).rejects.toThrow("2 output(s), but 1 were named");
  await expect(attempt((x) => x.relu(), { x: shape })).rejects.toThrow("both an input and an output");
});
