import { wasm } from "@melisma/backend-wasm";
import { Random } from "@melisma/tensor";
import { openWeights } from "@melisma/tensor/files";
import { describe, expect, test } from "vitest";
import { AudioGenModel } from "../src/index.ts";
import { itemSampler } from "../src/training/batches.ts";
import { randomCrop, sourceOf } from "../src/training/crops.ts";
import { trainSounds } from "../src/training/index.ts";
import { captionFromPath, parseCaptions, pathMatcher } from "../src/training/tables.ts";
import { decibels, hiss, mono, RATE, smoothness, tone } from "./captioned-sounds.ts";

const backend = wasm();
const sound = (caption, samples) => ({ name: caption, audio: mono(samples), captions: [caption] });
const sounds = [sound("horn blowing", tone(300)), sound("steam", hiss())];
const small = {
  backend,
  network: { size: 32, layers: 1, codebookSize: 8, windowSeconds: 0.3 },
  framesPerBatch: 48,
  learningRate: 0.01,
  validateEvery: { steps: 1000 },
};

test("a trained model follows its prompts, and fine-tuning adds a sound", async () => {
  const synonyms = [{ meaning: "horn", names: ["trumpet"], hints: [] }];
  const { model: bytes } = await trainSounds(sounds, { ...small, synonyms, budget: { steps: 100 } });
  using model = await AudioGenModel.load(bytes, { backend });
  const made = async (by, prompt) =>
    (await by.generateAudio(prompt, { durationSeconds: 0.3, seed: 1 })).channels[0];
  expect(model.knownSounds).toEqual(["horn blowing", "steam"]);
  expect(smoothness(await made(model, "a trumpet"))).toBeGreaterThan(0.8);
  expect(smoothness(await made(model, "steam"))).toBeLessThan(0.4);

  const tuning = { ...small, from: bytes, budget: { steps: 40 } };
  const result = await trainSounds([sound("kettle", hiss(1, 2)), sounds[0]], tuning);
  using tuned = await AudioGenModel.load(result.model, { backend });
  expect(tuned.knownSounds).toEqual(["horn blowing", "steam", "kettle"]);
  expect(smoothness(await made(tuned, "kettle"))).toBeLessThan(0.4);
  expect(smoothness(await made(tuned, "trumpet"))).toBeGreaterThan(0.8);
}, 120_000);

test("a stopped run goes on to the model of an unbroken one, and neither leaks", async () => {
  const before = backend.liveBytes;
  const options = { ...small, budget: { steps: 6 } };
  const unbroken = await trainSounds(sounds, options);

  let saved: Uint8Array | undefined;
  const checkpoints = {
    load: async () => saved && openWeights(saved),
    async save(bytes) {
      saved = bytes;
    },
  };
  const stop = new AbortController();
  const onProgress = ({ step }) => step === 3 && stop.abort(new Error("Stopped."));
  const stopped = trainSounds(sounds, { ...options, checkpoints, signal: stop.signal, onProgress });
  await expect(stopped).rejects.toThrow("Stopped.");
  const swapped = [sound("steam", tone(300)), sound("horn blowing", hiss())];
  await expect(trainSounds(swapped, { ...options, checkpoints })).rejects.toThrow(/other data or settings/);
  const resumed = await trainSounds(sounds, { ...options, checkpoints });
  expect(resumed.resumedFrom).toBe(3);
  expect(Buffer.compare(resumed.model, unbroken.model)).toBe(0);
  expect(backend.liveBytes).toBe(before);
}, 60_000);

test("sounds that teach nothing are named and left out", async () => {
  const warnings = [];
  const useless = [
    sound("pause", new Float32Array(100)),
    sound("very loud", hiss()),
    sound("void", new Float32Array()),
  ];
  const options = { ...small, budget: { steps: 1 }, onWarning: (message) => warnings.push(message) };
  await expect(trainSounds(useless, options)).rejects.toThrow(/nothing to train on/);
  expect(warnings).toEqual([
    expect.stringMatching(/pause: it is silent/),
    expect.stringMatching(/very loud: its caption names no sound/),
    expect.stringMatching(/void: it is silent/),
  ]);
});

describe("crops", () => {
  test("one event in a long silence is always in a crop's first 0.3 s", () => {
    const padded = new Float32Array(5 * RATE);
    padded.set(tone(500, 0.2), 2 * RATE);
    const source = sourceOf(padded, RATE);
    const random = new Random(1);
    for (let i = 0; i < 40; i++)
      expect(decibels(randomCrop(source, 0.3 * RATE, random))).toBeGreaterThan(-35);
  });

  test("a short hit is repeated to fill a crop", () => {
    const crop = randomCrop(sourceOf(tone(500, 0.05), RATE), 2 * RATE, new Random(1));
    expect(decibels(crop.subarray(RATE))).toBeGreaterThan(-35);
  });

  test("a recording that nearly fills a crop does not start again at its end", () => {
    const call = new Float32Array(2 * RATE);
    call.set(tone(500, 0.6));
    const [source, random] = [sourceOf(call, RATE), new Random(1)];
    for (let i = 0; i < 20; i++) {
      const crop = randomCrop(source, 2 * RATE, random);
      expect(crop.length).toBeGreaterThan(RATE);
      expect(crop.subarray(RATE).every((sample) => sample === 0)).toBe(true);
    }
  });

  test("a large class does not crowd out a smaller one", () => {
    const source = { samples: new Float32Array(200), sampleRate: 1 };
    const items = ["rare", ...new Array(9).fill("common")].map((caption) => ({
      source,
      captions: [caption],
    }));
    const [draw, random] = [itemSampler(items), new Random(1)];
    const rare = Array.from({ length: 1000 }, () => draw(random)).filter((item) => item === items[0]);
    expect(rare.length / 1000).toBeCloseTo(0.5, 1);
  });
});

describe("captions", () => {
  test.each([
    ["Dog bark/1-100032-A.ogg", "dog bark"],
    ["drums/hardKick_02.wav", "drums hard kick"],
    ["Regen/Tür.flac", "regen tür"],
  ])("%s is %s", (path, caption) => {
    expect(captionFromPath(path)).toBe(caption);
  });

  test("a pattern names a file by any run of its path's parts", () => {
    const naming = ["dogs", "Dogs\\Rex.WAV", "./rex", "r*", "sounds/*.wav", "dogs/"];
    const others = ["dog", "rex.mp3", "cats/rex.wav", "x*", "rex*x", ""];
    expect(pathMatcher([...naming, ...others])("sounds/dogs/rex.wav")).toEqual([...naming.keys()]);
  });

  test("a table may come from a spreadsheet, with several captions a row", () => {
    const text =
      '\ufeffMy sounds\r\nFile Name;Caption 1;Caption 2\r\na.wav;café;"a bar;\r\nbusy"\r\nb.wav;;\r\n';
    expect(parseCaptions(Buffer.from(text, "utf16le"), "t.csv")).toEqual({
      rows: [
        { file: "a.wav", caption: "café" },
        { file: "a.wav", caption: "a bar; busy" },
      ],
      warnings: ["t.csv, line 5 has no caption."],
    });
  });

  test("a table without the columns is refused", () => {
    expect(() => parseCaptions(Buffer.from("a.wav,dog\nb.wav,cat\n"), "t.csv")).toThrow(
      /t.csv needs a header with the columns "file" and "caption"/,
    );
  });
});
