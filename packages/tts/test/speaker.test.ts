import { wasm } from "@melisma/backend-wasm";
import { resample } from "@melisma/dsp";
import { expect, test } from "vitest";
import { SpeakerEncoder, Tacotron2Model } from "../src/index.ts";
import { equalErrorRate } from "../src/speaker/equal-error-rate.ts";
import { measure, toyVoice, vowels } from "./toy-speech.ts";

const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);
const small = { pitchHz: 250, tract: 1.16, dark: 0.8, swing: 3 };

test("embeddings follow the speaker, not the words, level, rate or channels", async () => {
  using encoder = await SpeakerEncoder.load();
  const { audio, samples } = vowels({ count: 10 });
  const embedding = await encoder.embed(audio);
  expect(dot(embedding, embedding)).toBeCloseTo(1, 4);
  const quiet = samples.map((x) => x / 30);
  const copy = await resample({ ...audio, channels: [quiet, quiet] }, 48_000);
  expect(dot(embedding, await encoder.embed(copy))).toBeGreaterThan(0.99);
  const same = dot(embedding, await encoder.embed(vowels({ count: 10, first: 2, frames: 10 }).audio));
  expect(same).toBeGreaterThan(dot(embedding, await encoder.embed(vowels(small).audio)) + 0.2);
});

test("a clone moves to the reference's pitch and formants, keeps the duration, and leaks nothing", async () => {
  const baseline = wasm().liveBytes;
  const tts = Tacotron2Model.fromStages(toyVoice());
  const reference = vowels(small).audio;
  const clonedVoice = await tts.cloneVoice(reference);
  expect(clonedVoice.voiceId).toBe("high");
  expect(Math.abs(clonedVoice.formantRatio - Math.sqrt(small.tract))).toBeLessThan(0.03);

  const text = "Hello to the world.";
  const [plain, clone] = [
    await tts.synthesize(text, { voiceId: "high" }),
    await tts.synthesize(text, { clonedVoice }),
  ];
  expect((await measure(clone)).semitones).toBeCloseTo((await measure(reference)).semitones, 0);
  expect((await measure(clone)).seconds).toBeCloseTo((await measure(plain)).seconds, 1);
  const [target, before, after] = await Promise.all(
    [reference, plain, clone].map((each) => tts.extractSpeakerEmbedding(each)),
  );
  expect(dot(after, target)).toBeGreaterThan(dot(before, target));
  tts.dispose();
  await expect(tts.extractSpeakerEmbedding(reference)).rejects.toThrow(/disposed/);
  expect(wasm().liveBytes).toBe(baseline);
});

test("a reference without speech is refused", async () => {
  using tts = Tacotron2Model.fromStages(toyVoice());
  for (const length of [0, 16_000]) {
    const silence = { sampleRate: 16_000, channels: [new Float32Array(length)] };
    await expect(tts.synthesizeWithVoiceCloning("Hi", silence)).rejects.toThrow(/too little voiced speech/);
  }
  await expect(tts.extractSpeakerEmbedding(new Float32Array(9))).rejects.toThrow(/reference audio must be/);
});

test("the equal error rate is 0 for separate speakers and 1 for swapped ones", () => {
  const [x, y] = [Float32Array.of(1, 0), Float32Array.of(0, 1)];
  const opposite = (vector) => vector.map((value) => -value);
  expect(
    equalErrorRate([
      [x, x],
      [y, y],
    ]),
  ).toBeCloseTo(0);
  expect(
    equalErrorRate([
      [x, opposite(x)],
      [y, opposite(y)],
    ]),
  ).toBeCloseTo(1);
});
