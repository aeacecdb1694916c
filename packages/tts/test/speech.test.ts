import { wasm } from "@melisma/backend-wasm";
import { describe, expect, test } from "vitest";
import { Tacotron2Model } from "../src/index.ts";
import { reshapeProsody } from "../src/synthesis/reshape-prosody.ts";
import { measure, SAMPLE_RATE, toyVoice, vowels } from "./toy-speech.ts";

const TEXT = "Hello, world.";

describe.each([true, false])("a voice with controlsProsody %s", (controlsProsody) => {
  const tts = Tacotron2Model.fromStages(toyVoice({ controlsProsody }), { griffinLimIterations: 24 });
  const say = async (options) => measure(await tts.synthesize(TEXT, { voiceId: "high", ...options }));

  test.each([0.5, 2])("speakingRate %f changes the duration and keeps the pitch", async (speakingRate) => {
    const [plain, changed] = [await say({}), await say({ speakingRate })];
    expect(Math.abs((changed.seconds * speakingRate) / plain.seconds - 1)).toBeLessThan(0.05);
    expect(changed.semitones).toBeCloseTo(plain.semitones, 0);
  });

  test.each([-12, -3, 5, 12])(
    "pitch %i lands within half a semitone and keeps the duration",
    async (pitch) => {
      const [plain, changed] = [await say({}), await say({ pitch })];
      expect(changed.semitones - plain.semitones).toBeCloseTo(pitch, 0);
      expect(changed.seconds).toBe(plain.seconds);
    },
  );
});

test.each([
  [0.5, 0, 1],
  [2, 7, 1],
  [1, -5, 0.5],
])("reshapes a waveform to rate %f, pitch %i and range %f", async (speakingRate, pitch, pitchRange) => {
  const { audio, samples } = vowels({ count: 6 });
  const reshaped = await reshapeProsody(samples, SAMPLE_RATE, { speakingRate, pitch, pitchRange });
  const [before, after] = [await measure(audio), await measure({ ...audio, channels: [reshaped] })];
  expect(after.seconds).toBeCloseTo(before.seconds / speakingRate, 3);
  expect(after.semitones - before.semitones).toBeCloseTo(pitch, 0);
  expect(after.range / before.range).toBeCloseTo(pitchRange, 0.7);
  expect(after.level).toBeCloseTo(before.level, 1);
  expect(Math.abs(after.brightness - before.brightness)).toBeLessThan(3);
});

test.each([
  ["happy", { semitones: 1, range: 1, seconds: -1, level: 1, brightness: 1 }],
  ["angry", { semitones: 1, range: 1, seconds: -1, level: 1, brightness: 1 }],
  ["sad", { semitones: -1, range: -1, seconds: 1, level: -1, brightness: -1 }],
  ["calm", { semitones: -1, range: -1, seconds: 1, level: -1, brightness: -1 }],
])("%s moves each measure, and further with intensity", async (emotion, directions) => {
  using tts = Tacotron2Model.fromStages(toyVoice());
  const steps = [];
  for (const emotionIntensity of [0, 0.5, 1]) {
    steps.push(await measure(await tts.synthesizeWithEmotion(TEXT, emotion, { emotionIntensity })));
  }
  expect(steps[0]).toEqual(await measure(await tts.synthesize(TEXT)));
  for (const [name, direction] of Object.entries(directions)) {
    expect([name, Math.sign(steps[1][name] - steps[0][name])]).toEqual([name, direction]);
    expect([name, Math.sign(steps[2][name] - steps[1][name])]).toEqual([name, direction]);
  }
});

test("pitch is obeyed through a vocoder that keeps to its own", async () => {
  const voice = toyVoice();
  const vocoder = {
    mel: voice.mel,
    vocode: async ({ frames }) => vowels({ count: 4, frames: frames / 4 }).audio,
  };
  using tts = Tacotron2Model.fromStages(voice, { vocoder });
  const [plain, raised] = [await tts.synthesize(TEXT), await tts.synthesize(TEXT, { pitch: 4 })];
  expect((await measure(raised)).semitones - (await measure(plain)).semitones).toBeCloseTo(4, 0);
});

test("reports what it said, where, and what it skipped", async () => {
  using tts = Tacotron2Model.fromStages(toyVoice());
  const [warnings, progress] = [[], []];
  const speech = await tts.synthesize("Hi 😀. It is 3.", {
    onWarning: (message) => warnings.push(message),
    onProgress: (fraction) => progress.push(fraction),
  });
  expect(speech.utterances.map(({ text }) => text)).toEqual(["hi.", "it is three."]);
  expect(speech.utterances[1].startSeconds).toBeCloseTo((2 * 8 * 256) / SAMPLE_RATE + 0.1 + 0.25, 3);
  expect(speech.skipped).toEqual(["😀"]);
  expect(warnings).toEqual(["Skipped what has no English reading: 😀"]);
  expect(progress).toEqual([0, 0.5, 1]);
  await expect(tts.synthesize("😀")).rejects.toThrow(/nothing to say.*😀/);
  await expect(tts.synthesize(" ")).rejects.toThrow(/nothing to say/);
});

test("tries other seeds when the gate misses, and says so if all do", async () => {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const lucky = Tacotron2Model.fromStages(toyVoice({ stops: (seed) => seed === 2 }));
  expect((await lucky.synthesize("Hi", { onWarning })).utterances[0].stopReason).toBe("gate");
  expect(warnings).toEqual([]);
  expect((await lucky.synthesize("Hi", { onWarning, seed: 7 })).utterances[0].stopReason).toBe("limit");
  expect(warnings[0]).toMatch(/did not stop by itself in "hi."/);
});

test("a synthesizer with a phonemizer gets sentences as written, and never clips", async () => {
  using tts = Tacotron2Model.fromStages({
    sampleRate: 16_000,
    alphabet: "phonemes",
    speakers: [{ id: "ru" }],
    phonemize: async (sentence) => [...sentence],
    speak: async (symbols) => ({
      blocks: [new Float32Array(100 * symbols.length).fill(1.5)],
      stopReason: "durations",
    }),
    [Symbol.dispose]() {},
  });
  const { utterances, channels } = await tts.synthesize("Привет! Мне 5 лет.");
  expect(utterances.map(({ text }) => text)).toEqual(["Привет!", "Мне 5 лет."]);
  expect(Math.max(...channels[0])).toBeLessThanOrEqual(1);
  await expect(tts.predict("a")).rejects.toThrow(/straight to sound/);
  await expect(tts.save()).rejects.toThrow(/native network/);
});

test.each([
  [{ speakingRate: 3 }, /speakingRate must be a number from 0.5 to 2, but got 3/],
  [{ pitch: NaN }, /pitch must be/],
  [{ pitch: "2" }, /but got "2"/],
  [{ emotion: "bored" }, /one of neutral, happy, sad, angry, calm/],
  [{ emotionIntensity: 2 }, /emotionIntensity/],
  [{ voiceId: "x" }, /no voice "x"; choose from low, high/],
  ["low", /must be an object/],
])("refuses %o", async (options, message) => {
  using tts = Tacotron2Model.fromStages(toyVoice());
  await expect(tts.synthesize(TEXT, options)).rejects.toThrow(message);
});

test("an abort stops it between sentences, with nothing left allocated", async () => {
  const baseline = wasm().liveBytes;
  const voice = toyVoice();
  const controller = new AbortController();
  const options = { signal: controller.signal, emotion: "sad", onProgress: () => controller.abort() };
  await expect(Tacotron2Model.fromStages(voice).synthesize("One. Two. Three.", options)).rejects.toThrow(
    /abort/,
  );
  expect(voice.calls).toBe(1);
  expect(wasm().liveBytes).toBe(baseline);
});
