import { expect, test } from "vitest";
import { AudioProcessor, melPresets } from "../src/index.ts";
import { errorOfPeak, joined, peak, rms, tone, vowel } from "./signals.ts";

const small = new AudioProcessor({
  sampleRate: 8000,
  nFft: 256,
  hopLength: 64,
  nMels: 40,
  griffinLimIterations: 12,
});
const indexOfMax = (values) => values.indexOf(Math.max(...values));

test("the defaults are the default preset", () => {
  const processor = new AudioProcessor();
  expect(processor).toMatchObject({
    sampleRate: 44100,
    nFft: 2048,
    hopLength: 512,
    numMels: 512,
    minDb: -100,
    maxDb: 20,
  });
  expect(processor.griffinLim.iterations).toBe(60);
  expect(processor.config).toEqual(melPresets.default);
});

test("a full-scale tone stays inside the default range", async () => {
  for (const hz of [43, 100, 440, 5000]) {
    const loudest = peak((await new AudioProcessor().audioToSpectrogram(tone(hz, 44100, 6000))).data);
    expect(loudest).toBeGreaterThan(0.8);
    expect(loudest).toBeLessThan(1);
  }
});

test("audio comes back from its spectrogram at its length and level", async () => {
  const samples = vowel(4001, 8000);
  const spectrogram = await small.audioToSpectrogram(samples);
  const { sampleRate, channels } = await small.spectrogramToAudio(spectrogram);
  expect([sampleRate, channels.length, channels[0].length]).toEqual([8000, 1, 4001]);
  expect(rms(channels[0]) / rms(samples)).toBeCloseTo(1, 1);
  expect((await small.spectrogramToAudio(spectrogram, { length: 99 })).channels[0]).toHaveLength(99);
});

test("a recording is mixed down and resampled, and the axes say where its tone is", async () => {
  const channels = [new Float32Array(22050), tone(1000, 44100, 22050)];
  const { data, frames } = await small.audioToSpectrogram({ sampleRate: 44100, channels });
  expect(frames).toBe(small.durationToFrames(0.5));
  expect(Math.abs(small.getMelFrequencyAxis()[indexOfMax(data.subarray(400, 440))] - 1000)).toBeLessThan(30);
  expect([...small.getTimeAxis(3)]).toEqual([0, 0.008, 0.016]);
  expect(small.durationToSamples(0.5)).toBe(4000);
  expect(small.framesToDuration(126)).toBe(1);
});

test("an image has time across and high bands on top", async () => {
  const rising = joined([tone(200, 8000, 2000), tone(3500, 8000, 2000)]);
  const { data, width, height } = await small.audioToImageSpectrogram(rising, {
    targetWidth: 8,
    targetHeight: 100,
  });
  const loudestRow = (x) => indexOfMax(data.filter((_, pixel) => pixel % width === x));
  expect([width, height, data.length]).toEqual([8, 100, 800]);
  expect(loudestRow(1)).toBeGreaterThan(85);
  expect(loudestRow(6)).toBeLessThan(10);
  expect((await small.audioToImageSpectrogram(new Float32Array(1))).data.every((value) => value < 1e-6)).toBe(
    true,
  );
});

test("normalising a spectrogram clamps, and is undone", () => {
  const normalized = small.normalizeSpectrogram({
    data: Float32Array.of(-200, -100, -40, 20, 50),
    frames: 1,
    bins: 5,
  });
  expect([...normalized.data]).toEqual([0, 0, 0.5, 1, 1]);
  expect([...small.denormalizeSpectrogram(normalized).data]).toEqual([-100, -100, -40, 20, 20]);
});

test("audio is normalised with one gain, padded and cut", () => {
  const stereo = { sampleRate: 100, channels: [Float32Array.of(0.125), Float32Array.of(-0.25)] };
  expect(small.normalizeAudio(stereo, 1)).toEqual({
    sampleRate: 100,
    channels: [Float32Array.of(0.5), Float32Array.of(-1)],
  });
  expect(small.normalizeAudio(Float32Array.of(2))).toEqual(Float32Array.of(0.95));
  expect(small.normalizeAudio(new Float32Array(3))).toEqual(new Float32Array(3));
  expect([...small.padOrTruncate(Float32Array.of(1, 2), 4, -1)]).toEqual([1, 2, -1, -1]);
  expect([...small.padOrTruncate(Float32Array.of(1, 2), 1)]).toEqual([1]);
  expect([...small.padOrTruncate(stereo, 2).channels[1]]).toEqual([-0.25, 0]);
});

test("the stages share the processor's settings", async () => {
  const samples = vowel(2000, 8000);
  expect(errorOfPeak(await small.stft.inverse(await small.stft.forward(samples)), samples)).toBeLessThan(
    1e-5,
  );
  const viaMel = await small.melSpectrogram.toMagnitude(await small.melSpectrogram.forward(samples));
  expect(rms(viaMel.data) / rms((await small.stft.magnitude(samples)).data)).toBeCloseTo(1, 1);
  expect(await small.griffinLim.reconstruct(viaMel)).toHaveLength(2000);
  expect(small.melSpectrogram.filters()).toMatchObject({ nMels: 40, bins: 129 });
});

test("bad options and samples are named", async () => {
  expect(() => new AudioProcessor({ minDb: 20 })).toThrow("maxDb must be above minDb");
  expect(() => new AudioProcessor(22050)).toThrow("an object, such as");
  await expect(small.audioToSpectrogram(Float32Array.of(0, Number.NaN))).rejects.toThrow("NaN at sample 1");
});
