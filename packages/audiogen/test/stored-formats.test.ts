import { readFileSync } from "node:fs";
import { openWeights } from "@melisma/tensor/files";
import { expect, test } from "vitest";
import { AudioGenModel } from "../src/index.ts";
import { trainSounds } from "../src/training/index.ts";

const stored = (name) => readFileSync(new URL(`fixtures/stored/${name}`, import.meta.url));
const expected = JSON.parse(stored("expected.json").toString());

test.each(["spectral", "encodec"])(
  "a version 1 model with the %s codec makes what it made",
  async (codec) => {
    using model = await AudioGenModel.load(stored(`model-1-${codec}.safetensors`));
    const { channels } = await model.generateAudio("dog", { durationSeconds: 0.2, temperature: 0, seed: 1 });
    const probes = Array.from(
      { length: 40 },
      (_, i) => channels[0][Math.floor((i * channels[0].length) / 40)],
    );
    expect(probes).toEqual(expected[codec].map((value) => expect.closeTo(value, 3)));
  },
);

test("a stopped run goes on from its checkpoint", async () => {
  const from = stored("model-1-spectral.safetensors");
  const buzz = new Float32Array(16000).map((_, i) => ((i / 80) % 1) - 0.5);
  const sounds = [{ name: "a", audio: { sampleRate: 16000, channels: [buzz] }, captions: ["dog"] }];
  const history = await trainSounds(sounds, {
    ...{ from, budget: { steps: 20 }, framesPerBatch: 20, learningRate: 0.02 },
    checkpoints: { load: () => openWeights(stored("checkpoint-1.safetensors")), save: async () => {} },
  });
  expect(history).toMatchObject({ resumedFrom: 19, step: 20 });
  expect(history.losses.at(-1).loss).toBeLessThan(0.7 * history.losses[0].loss);
});

test("a model of a later version is refused", async () => {
  const text = stored("model-1-spectral.safetensors").toString("latin1");
  const later = Buffer.from(text.replace('version\\":1', 'version\\":9'), "latin1");
  await expect(AudioGenModel.load(later)).rejects.toThrow(
    /version 9 of the "sound-generator" format.*update/,
  );
});
