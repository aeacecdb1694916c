import { cpu } from "@melisma/backend-cpu";
import { noGrad, Random, scope } from "@melisma/tensor";
import { encodeSafetensors, openWeights } from "@melisma/tensor/files";
import { expect, test } from "vitest";
import { BottleneckBlock, loadResidualNetwork, ResNet } from "../src/index.ts";

const backend = cpu();
const zeroInitResidual = false;

test.each([
  [
    "a ResNet",
    () => new ResNet({ blocks: [2, 1], widths: [1, 2], classes: 3, inChannels: 4, zeroInitResidual }),
  ],
  [
    "one with its own strides",
    () => new ResNet({ blocks: [1], widths: [2], inChannels: 4, strides: [3] }),
    [3],
  ],
  ["a block", () => new BottleneckBlock(4, 2, { zeroInitResidual })],
  [
    "a block whose projection shows a stride",
    () => new BottleneckBlock(4, 1, { stride: 2, zeroInitResidual }),
  ],
])("rebuilds %s from its weights", async (_, create, strides) => {
  using original = create().initialize({ backend, seed: 1 }).eval();
  const state = Object.entries(await original.stateDict()).map(([name, values]) => [
    `module.${name}`,
    values,
  ]);
  using file = await openWeights(encodeSafetensors(Object.fromEntries(state)));
  using loaded = (await loadResidualNetwork(file, { backend, strides })).network;
  const output = (network) =>
    scope(() => noGrad(() => network.forward(new Random(1).normal([1, 4, 16, 16], { backend })).dataSync()));
  expect(output(loaded)).toEqual(output(original));
});

test("says when a file holds no such network", async () => {
  await expect(loadResidualNetwork(await openWeights(encodeSafetensors({})))).rejects.toThrow(
    "neither one BottleneckBlock nor a ResNet",
  );
});
