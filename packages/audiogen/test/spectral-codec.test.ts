import { wasm } from "@melisma/backend-wasm";
import { trackPitch } from "@melisma/dsp";
import { Random } from "@melisma/tensor";
import { afterAll, expect, test } from "vitest";
import { SpectralCodec } from "../src/spectral/codec.ts";
import { decibels, hiss, RATE, smoothness, tone } from "./captioned-sounds.ts";

const backend = wasm();
const click = hiss(0.5).map((sample, i) => (i >= 4080 && i < 4160 ? 5 * sample : 0.002 * sample));
const loud = hiss(0.5).map((sample) => 10 * sample);
const fitting = { backend, random: new Random(1) };
const codec = await new SpectralCodec({ codebookSize: 32 }).fit(
  [tone(300, 0.3), tone(440, 0.3), hiss(0.5), loud, click, click, click],
  fitting,
);
afterAll(() => codec.dispose());

const roundTrip = async (samples, seed = 0) => codec.decode(await codec.encode(samples), { seed });

test.each([1, 320, 321, 1000])("%i samples make whole frames", async (length) => {
  const codes = await codec.encode(hiss().subarray(0, length));
  const frames = Math.ceil(length / 320);
  expect(codes.map((tokens) => tokens.length)).toEqual(new Array(6).fill(frames));
  expect(await codec.decode(codes)).toHaveLength(frames * 320);
});

test.each([300, 440])("a tone of %i Hz keeps its pitch and level", async (hz) => {
  const decoded = await roundTrip(tone(hz, 0.5));
  const { medianHz } = await trackPitch(decoded, { sampleRate: RATE });
  expect(Math.abs(medianHz / hz - 1)).toBeLessThan(0.03);
  expect(Math.abs(decibels(decoded) - decibels(tone(hz)))).toBeLessThan(1.5);
});

test("noise stays noise, at its level", async () => {
  const decoded = await roundTrip(hiss(1, 7));
  expect(Math.abs(decibels(decoded) - decibels(hiss()))).toBeLessThan(1.5);
  expect(Math.abs(smoothness(decoded))).toBeLessThan(0.15);
});

test("a click of 5 ms stays within 15 ms, though the window is 40", async () => {
  const decoded = await roundTrip(click);
  const energy = (samples) => samples.length * 10 ** (decibels(samples) / 10);
  expect(energy(decoded.subarray(4000, 4240)) / energy(decoded)).toBeGreaterThan(0.8);
});

test("silence is token 0, and comes back as zeros", async () => {
  const codes = await codec.encode(new Float32Array(3200));
  expect(new Set(codes.flatMap((tokens) => [...tokens]))).toEqual(new Set([0]));
  expect(decibels(await codec.decode(codes))).toBeLessThan(-150);
});

test("sound at full scale does not clip", async () => {
  const decoded = await roundTrip(loud);
  expect(Math.max(...decoded.map(Math.abs))).toBeLessThan(1);
  expect(decibels(decoded)).toBeGreaterThan(-13);
});

test("a seed repeats a decoding, which leaves no memory behind", async () => {
  const before = backend.liveBytes;
  const first = await roundTrip(hiss(0.1), 5);
  expect(await roundTrip(hiss(0.1), 5)).toEqual(first);
  expect(await roundTrip(hiss(0.1), 6)).not.toEqual(first);
  expect(backend.liveBytes).toBe(before);
});

test("bad input is refused", async () => {
  await expect(codec.decode(new Array(6).fill(Int32Array.of(32)))).rejects.toThrow(/tokens from 0 to 31/);
  await expect(codec.decode([Int32Array.of(1)])).rejects.toThrow(/takes 6 streams/);
  expect(() => new SpectralCodec({ codebookSize: 1.5 })).toThrow(/codebookSize must be a whole number/);
  const empty = new SpectralCodec({ codebookSize: 4 });
  await expect(empty.fit([new Float32Array(640)], fitting)).rejects.toThrow(/from silence/);
});
