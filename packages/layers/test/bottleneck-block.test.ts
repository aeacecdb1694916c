import { cpu } from "@melisma/backend-cpu";
import { noGrad, Random, scope, tensor } from "@melisma/tensor";
import { describe, expect, test } from "vitest";
import { BottleneckBlock, ResNet } from "../src/index.ts";
import { expectClose, fixture, probe, readAll } from "./reference.ts";

const backend = cpu();
const blocks = await fixture("blocks");
const noise = (shape, seed = 1) => new Random(seed).normal(shape, { backend });

describe("BottleneckBlock", () => {
  test.each([false, true])(
    "backward() matches torchvision (the input has a history: %s)",
    async (history) => {
      const file = blocks.under("oddStrided");
      const baseline = backend.liveBytes;
      const block = await new BottleneckBlock(8, 2, { stride: 2 }).load(file.under("state"), { backend });
      const { data, shape } = await file.read("input.0");
      const gradients = await readAll(file.under("gradient"));
      const output = scope(() => block.forward(tensor(data, { backend, shape }).requireGrad(history)));
      block.eval();
      expectClose(await scope(() => block.backward(probe(output)).data()), gradients[0].data);
      output.dispose();

      const expected = [...block.parameters().keys()].flatMap((name) => [...gradients[name].data]);
      expectClose(await block.getParameterGradients(), expected);
      expectClose(
        (await block.stateDict())["bn2.running_var"].data,
        (await file.read("after.bn2.running_var")).data,
      );
      const before = await block.getParameters();
      block.updateParameters(0.5);
      expectClose(
        await block.getParameters(),
        expected.map((gradient, i) => before[i] - 0.5 * gradient),
      );
      expect(() => block.updateParameters(0.5)).toThrow(/no gradients/);
      block.dispose();
      expect(backend.liveBytes).toBe(baseline);
    },
  );

  test("exports three fused convolutions and the shortcut's, which give torchvision's output", async () => {
    const file = blocks.under("evaluating");
    const block = new BottleneckBlock(3, 2, { stride: 2, inputHeight: 5, inputWidth: 4 });
    await block.load(file.under("state"), { backend });
    const { data, shape } = await file.read("input.0");
    const baseline = backend.liveBytes;
    const traced = block.exportComputationGraph({ batch: 2 });
    expect(traced.graph.nodes.map((node) => node.op)).toEqual(["conv", "conv", "conv", "conv"]);
    const output = scope(() => traced.run(tensor(data, { backend, shape })).dataSync());
    expectClose(output, (await file.read("output.0")).data);
    expect(block.bn1.training).toBe(true);
    traced.dispose();
    expect(backend.liveBytes).toBe(baseline);
  });

  test("blocks chained by hand get the gradients that autograd gives", async () => {
    const gradientsOf = (byHand) =>
      scope(() => {
        const [first, second] = [4, 8].map(
          (size) => new BottleneckBlock(size, 2, { zeroInitResidual: false }),
        );
        const output = second.forward(first.forward(noise([2, 4, 3, 3])));
        if (byHand) first.backward(second.backward(probe(output)));
        else output.backward(probe(output));
        return Promise.all([first.getParameterGradients(), second.getParameterGradients()]);
      });
    const [byHand, automatic] = [await gradientsOf(true), await gradientsOf(false)];
    expect(automatic[0].some((value) => value !== 0)).toBe(true);
    for (const i of [0, 1]) expectClose(byHand[i], automatic[i]);
  });

  test("starts as its shortcut, unless zeroInitResidual is false", () => {
    const x = noise([8, 3, 3]);
    expect(new BottleneckBlock(8, 2).forward(x).dataSync()).toEqual(x.relu().dataSync());
    const block = new BottleneckBlock(8, 2, { zeroInitResidual: false });
    expect(block.forward(x).dataSync()).not.toEqual(x.relu().dataSync());
  });

  test("knows its shapes and its parameters", async () => {
    const block = new BottleneckBlock(3, 2, { stride: [2, 1], inputHeight: 7, inputWidth: 5, backend });
    expect(block.forward(noise(block.inputShape)).shape).toEqual(block.outputShape);
    expect(block.outputShape).toEqual([8, 4, 5]);
    expect(new BottleneckBlock(256, 64).parameterCount).toBe(70_400);
    const values = new Float32Array(block.parameterCount).map((_, i) => i);
    block.setParameters(values);
    expect(await block.getParameters()).toEqual(values);
    expect(block.conv1.weight.value.dataSync()).toEqual(values.slice(0, 6));
  });

  test("resetState() forgets the pass and the gradients, and keeps the rest", async () => {
    const block = new BottleneckBlock(4, 1, { backend, zeroInitResidual: false });
    const baseline = backend.liveBytes;
    scope(() => {
      block.backward(probe(block.forward(noise([2, 4, 2, 2]))));
      block.forward(noise([2, 4, 2, 2]));
    });
    const state = await block.stateDict();
    block.resetState();
    expect(backend.liveBytes).toBe(baseline);
    expect(await block.stateDict()).toEqual(state);
    expect(() => block.backward(noise([2, 4, 2, 2]))).toThrow(/needs a forward/);
  });

  test("remembers nothing within noGrad()", () => {
    const block = new BottleneckBlock(4, 1, { backend });
    const baseline = backend.liveBytes;
    scope(() => noGrad(() => block.forward(noise([2, 4, 2, 2])).shape));
    expect(backend.liveBytes).toBe(baseline);
  });

  test("names what is wrong", () => {
    expect(() => new BottleneckBlock(4, 0)).toThrow(/baseChannels.*0/);
    expect(() => new BottleneckBlock(4, 1, 2)).toThrow(/stride: 2/);
    const block = new BottleneckBlock(4, 1, { backend });
    expect(() => block.forward(noise([2, 3, 2, 2]))).toThrow(/\[batch, 4, height, width\].*\[2, 3, 2, 2\]/);
    const output = block.forward(noise([2, 4, 2, 2]));
    expect(() => block.backward(noise([2, 4]))).toThrow(/\[2, 4, 2, 2\]/);
    expect(block.backward(output).shape).toEqual([2, 4, 2, 2]);
    block.dispose();
    expect(() => block.forward(output)).toThrow(/disposed/);
  });
});

describe("ResNet", () => {
  test("is ResNet-50 unless told otherwise", () => {
    const model = new ResNet();
    expect(model.parameterCount).toBe(25_557_032);
    expect(model.parameters().get("layer4.0.downsample.0.weight").shape).toEqual([2048, 1024, 1, 1]);
  });

  test("takes other stems, strides and sizes", () => {
    const stem = { kernelSize: 3, stride: 1, pool: false };
    const options = { blocks: [1, 2], widths: [2, 3], strides: [1, [2, 1]], stem, inChannels: 1, classes: 5 };
    using model = new ResNet(options).initialize({ backend });
    expect(model.features(noise([2, 1, 5, 3])).shape).toEqual([2, 12, 3, 3]);
    expect(model.forward(noise([2, 1, 4, 4])).shape).toEqual([2, 5]);
  });
});
