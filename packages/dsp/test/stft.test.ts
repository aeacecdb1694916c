import { defaultBackend } from "@melisma/backend-default";
import { describe, expect, test, vi } from "vitest";
import {
  createWindow,
  frameTimes,
  IstftStream,
  istft,
  magnitudeSpectrogram,
  StftStream,
  stft,
  stftFrameCount,
} from "../src/index.ts";
import {
  blocksOf,
  CHUNKINGS,
  errorOfPeak,
  fixture,
  fixtureBytes,
  joined,
  noise,
  remoteBackend,
} from "./signals.ts";

const signal = fixture("signal").data;

test.each(Object.entries(JSON.parse(fixtureBytes("windows.json"))))(
  "the %s window is SciPy's",
  (name, [periodic, symmetric]) => {
    expect(errorOfPeak(createWindow(name, 7), periodic)).toBeLessThan(1e-7);
    expect(errorOfPeak(createWindow(name, 7, { symmetric: true }), symmetric)).toBeLessThan(1e-7);
  },
);

test.each(["sqrtHann", "vorbis"])("the squares of half-overlapping %s windows add up to one", (name) => {
  const window = createWindow(name, 16);
  for (let i = 0; i < 8; i++) expect(window[i] ** 2 + window[i + 8] ** 2).toBeCloseTo(1, 6);
});

test.each([
  ["400", 1000, { nFft: 400, hopLength: 160 }],
  ["odd", 500, { nFft: 101, hopLength: 37, windowLength: 64, padMode: "edge" }],
  ["uncentred", 500, { nFft: 128, hopLength: 64, window: "hamming", padding: "none" }],
  ["short", 220, { nFft: 1024, hopLength: 256, padMode: "reflect" }],
])("the STFT is librosa's: %s", async (name, length, settings) => {
  const expected = fixture(`stft-${name}`);
  const samples = signal.subarray(0, length);
  const { real, imag, frames, bins } = await stft(samples, settings);
  expect([frames, bins, 2]).toEqual(expected.shape);
  expect(stftFrameCount(length, settings)).toBe(frames);
  expect(errorOfPeak(joined([...real].map((value, i) => [value, imag[i]])), expected.data)).toBeLessThan(
    1e-5,
  );
  const power = await magnitudeSpectrogram(samples, { ...settings, power: 2 });
  expect(
    errorOfPeak(
      power.data,
      real.map((value, i) => value ** 2 + imag[i] ** 2),
    ),
  ).toBeLessThan(1e-5);
});

const INVERTIBLE = [
  [5119, { nFft: 4096, hopLength: 1024 }],
  [20001, { nFft: 400, hopLength: 100, padMode: "reflect" }],
  [3000, { nFft: 101, hopLength: 20, windowLength: 64, padMode: "edge" }],
  [2560, { nFft: 1024, hopLength: 256, padding: "same", padMode: "reflect" }],
  [640, { nFft: 64, hopLength: 64, window: "rectangular", padding: "none" }],
  [220, { nFft: 1024, padMode: "reflect" }],
  [1, { nFft: 16, padMode: "reflect" }],
];

describe.each(INVERTIBLE)("%i samples with %j", (length, settings) => {
  const samples = noise(length);

  test("come back exactly as long", async () => {
    expect(errorOfPeak(await istft(await stft(samples, settings), settings), samples)).toBeLessThan(1e-5);
  });

  test.each(CHUNKINGS.map((sizes) => [sizes]))("stream there and back in blocks of %j", async (sizes) => {
    using forward = new StftStream(settings);
    using inverse = new IstftStream(settings);
    forward.push(noise(333, 2), () => {});
    forward.reset();
    const imagParts = [];
    const output = new Float32Array(length + settings.nFft);
    let written = 0;
    const onFrame = (real, imag) => {
      imagParts.push(imag.slice());
      written += inverse.push(real, imag, output, written);
    };
    for (const block of blocksOf(samples, sizes)) forward.push(block, onFrame);
    forward.flush(onFrame);
    written += inverse.flush(output, written, length);
    const whole = await stft(samples, settings);
    expect(joined(imagParts).every((value, i) => Math.abs(value - whole.imag[i]) < 1e-4)).toBe(true);
    expect(imagParts.length).toBe(whole.frames);
    expect(errorOfPeak(output.subarray(0, written), samples)).toBeLessThan(1e-5);
  });
});

test("a stream may skip samples between its frames", async () => {
  const settings = { nFft: 16, hopLength: 3000, padMode: "reflect" };
  const samples = noise(120_001);
  using stream = new StftStream(settings);
  const parts = [];
  for (const block of blocksOf(samples, [999])) stream.push(block, (real) => parts.push(real.slice()));
  stream.flush((real) => parts.push(real.slice()));
  expect(errorOfPeak(joined(parts), (await stft(samples, settings)).real)).toBeLessThan(1e-5);
});

test("the inverse takes a length, and without any gives the shortest signal", async () => {
  const settings = { nFft: 64 };
  const spectrum = await stft(noise(100), settings);
  expect((await istft(spectrum, settings, { length: 500 })).length).toBe(500);
  expect((await istft({ ...spectrum, signalLength: undefined }, settings)).length).toBe(96);
  expect(await istft(await stft(new Float32Array(0), settings), settings)).toEqual(new Float32Array(0));
  expect((await stft(noise(10), { nFft: 64, padding: "none" })).frames).toBe(0);
});

test("frame times follow the padding", () => {
  const settings = { sampleRate: 2, nFft: 1024, hopLength: 256 };
  expect([...frameTimes(2, settings)]).toEqual([0, 128]);
  expect([...frameTimes(2, { ...settings, padding: "same" })]).toEqual([64, 192]);
  expect([...frameTimes(2, { ...settings, padding: "none" })]).toEqual([256, 384]);
});

test("a back end without host memory serves whole signals, and leaves streams to the default", async () => {
  const backend = remoteBackend();
  const settings = { nFft: 256 };
  const restored = await istft(await stft(signal, settings, { backend }), settings, { backend });
  expect(errorOfPeak(restored, signal)).toBeLessThan(1e-5);
  const { liveBytes } = backend;
  using stream = new StftStream(settings, { backend });
  let frames = 0;
  stream.push(signal, () => frames++);
  expect(frames).toBeGreaterThan(0);
  expect(backend.liveBytes).toBe(liveBytes);
});

test("a running stream allocates nothing on the back end", () => {
  using stream = new StftStream({ nFft: 64 });
  const allocate = vi.spyOn(defaultBackend(), "allocate");
  const onFrame = vi.fn();
  stream.push(noise(1000), onFrame);
  expect(onFrame).toHaveBeenCalledTimes(61);
  expect(allocate).not.toHaveBeenCalled();
  allocate.mockRestore();
});

test("bad arguments are named", async () => {
  await expect(stft(signal, { nFft: 0 })).rejects.toThrow("nFft must be a whole number from 2");
  await expect(stft(signal, { window: "hanning" })).rejects.toThrow('one of "hann"');
  await expect(stft({ channels: [signal] })).rejects.toThrow("audio.channels[0]");
  await expect(istft(await stft(signal, { nFft: 64 }))).rejects.toThrow(
    "33 bins per frame, but nFft 2048 gives 1025",
  );
  expect(() => new IstftStream({ nFft: 64, hopLength: 65 })).toThrow("leave gaps");
});
