import { afterAll, describe, expect, test } from "vitest";
import { Resampler, resample, resampleSamples, resampleStream } from "../src/index.ts";
import {
  blocksOf,
  CHUNKINGS,
  difference,
  errorOfPeak,
  joined,
  noise,
  peak,
  remoteBackend,
  tone,
} from "./signals.ts";

const middle = (values) => values.subarray(Math.floor(0.3 * values.length), Math.floor(0.7 * values.length));
const decibels = (values) => 20 * Math.log10(peak(middle(values)));

describe.each([
  [44100, 16000],
  [48000, 16000],
  [16000, 48000],
  [22050, 44100],
  [48000, 44100],
  [96000, 8000],
  [44100, 11000],
  [44100, 16001],
  [16001, 44100],
  [47999, 48000],
  [22050, 22050 * 2 ** (1 / 12)],
])("from %d to %d Hz", (from, to) => {
  const nyquist = Math.min(from, to) / 2;
  const length = Math.ceil((200 * from) / nyquist);

  describe.each([true, false])("lowLatency %s", (lowLatency) => {
    const resampler = new Resampler(from, to, { lowLatency });
    afterAll(() => resampler[Symbol.dispose]());

    function run(samples, sizes = [1e6]) {
      const output = new Float32Array(Math.ceil((samples.length * to) / from));
      let [read, written, heldBack] = [0, 0, 0];
      for (const block of blocksOf(samples, sizes)) {
        written += resampler.push(block, output, written);
        read += block.length;
        heldBack = Math.max(heldBack, Math.ceil((read * to) / from) - written);
      }
      expect(written + resampler.flush(output, written)).toBe(output.length);
      expect(heldBack).toBeLessThanOrEqual(resampler.latencySamples);
      return output;
    }

    test("passes tones with no delay, change of level or images, and keeps aliases below −100 dB", () => {
      const stopped = [1.0001, 1.002, 1.005, 1.01, 1.02, 1.05, 1.5, 2.7, 11].filter(
        (share) => share * nyquist < from / 2,
      );
      for (const share of [0.013, 0.5, 0.83, 0.89, 0.895, 0.899, ...stopped]) {
        const output = run(tone(share * nyquist, from, length));
        const expected = tone(share * nyquist, to, output.length, share < 1 ? 1 : 0);
        expect(decibels(difference(output, expected))).toBeLessThan(-100);
      }
    });

    test("gives the whole result from any blocks, within the stated latency", async () => {
      const samples = noise(9000);
      const unbroken = run(samples);
      expect(errorOfPeak(unbroken, await resampleSamples(samples, from, to))).toBeLessThan(
        lowLatency ? 1e-5 : 1e-6,
      );
      for (const sizes of CHUNKINGS) expect(errorOfPeak(run(samples, sizes), unbroken)).toBeLessThan(1e-6);
      expect(resampler.latencySamples / to).toBeLessThan(lowLatency ? 0.02 : 1);
    });
  });
});

test.each([8000, 8001, 16000])("a long stereo stream equals the whole at %i Hz", async (rate) => {
  const channels = [noise(40_000, 1), noise(40_000, 2)];
  const [left, right] = channels.map((samples) => blocksOf(samples, [30_000, 50]));
  const blocks = left.map((block, i) => ({ sampleRate: 16000, channels: [block, right[i]] }));
  const pieces = [];
  for await (const piece of resampleStream(blocks, rate)) pieces.push(piece.channels[1]);
  const whole = await resample({ sampleRate: 16000, channels }, rate);
  expect(whole.sampleRate).toBe(rate);
  expect(errorOfPeak(joined(pieces), whole.channels[1])).toBeLessThan(1e-6);
});

test("equal rates copy, and tiny inputs work", async () => {
  const samples = noise(10);
  expect(await resampleSamples(samples, 8000, 8000)).toEqual(samples);
  expect(await resampleSamples(samples, 8000, 8000)).not.toBe(samples);
  expect(await resampleSamples(new Float32Array(0), 44100, 16001)).toHaveLength(0);
  expect(await resampleSamples(Float32Array.of(1), 44100, 16001)).toHaveLength(1);
});

test("a back end without host memory gives the same", async () => {
  const remote = await resampleSamples(noise(900), 3, 2, { backend: remoteBackend() });
  expect(errorOfPeak(remote, await resampleSamples(noise(900), 3, 2))).toBeLessThan(1e-5);
});

test("bad rates and short outputs are named", async () => {
  await expect(resampleSamples(noise(9), 44100, 0)).rejects.toThrow("target sample rate must be");
  await expect(resampleSamples(noise(9), 44100, 16)).rejects.toThrow("Are both in Hz?");
  using resampler = new Resampler(8000, 16000);
  expect(() => resampler.push(noise(100), new Float32Array(100))).toThrow("maxOutputLength");
});
