import { readFileSync } from "node:fs";
import { cpu } from "@melisma/backend-cpu";
import { tensor } from "@melisma/tensor";
import { openWeights } from "@melisma/tensor/files";
import { expect, test } from "vitest";
import { train } from "../src/index.ts";
import { regression } from "./regression.ts";

const stored = (name) => readFileSync(new URL(`fixtures/stored/${name}`, import.meta.url));
const expected = JSON.parse(stored("expected.json").toString());
const near = (values) => values.map((value) => expect.closeTo(value, 3));
const resume = (bytes, run = regression()) =>
  train({ ...run, checkpoints: { load: () => openWeights(bytes), save: async () => {} } });

async function outputOf(model) {
  const x = tensor([0.5, -1, 2, 0.25], { backend: cpu(), shape: [2, 2] });
  return [...(await model.eval().forward(x).data())];
}

test("a module's weights give the outputs that they gave", async () => {
  const { model } = regression();
  await model.load(await openWeights(stored("weights.safetensors")));
  expect(await outputOf(model)).toEqual(near(expected.outputs));
});

test("a version 1 checkpoint goes on to the weights of an unbroken run", async () => {
  const run = regression();
  expect(await resume(stored("checkpoint-1.safetensors"), run)).toMatchObject({ resumedFrom: 20, step: 40 });
  expect(await outputOf(run.model)).toEqual(near(expected.outputs));
});

test("a checkpoint of a later version is refused", async () => {
  const text = stored("checkpoint-1.safetensors").toString("latin1");
  const later = Buffer.from(text.replace('version\\":1', 'version\\":9'), "latin1");
  await expect(resume(later)).rejects.toThrow(/version 9 of the "checkpoint" format.*update Melisma/);
});

test("a checkpoint that holds NaN is refused", async () => {
  const bytes = stored("checkpoint-1.safetensors");
  await expect(resume(bytes.fill(255, bytes.length - 4))).rejects.toThrow(/tensor "best\..*" is damaged/);
});
