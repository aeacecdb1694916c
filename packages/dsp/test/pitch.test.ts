import { cpu } from "@melisma/backend-cpu";
import { Random } from "@melisma/tensor";
import { expect, test } from "vitest";
import { trackPitch } from "../src/index.ts";

/** Harmonics from `lowest` on, falling by 6 dB an octave. */
function voice(sampleRate, seconds, hzAt, lowest = 1) {
  let phase = 0;
  return Float32Array.from({ length: sampleRate * seconds }, (_, i) => {
    const hz = hzAt(i / sampleRate);
    phase += (2 * Math.PI * hz) / sampleRate;
    let sum = 0;
    for (let k = lowest; k * hz < 3500; k++) sum += Math.sin(k * phase) / k;
    return 0.2 * sum;
  });
}

const cents = (found, wanted) => Math.abs(1200 * Math.log2(found / wanted));

test.each([8000, 22_050, 48_000])("follows a glide over three octaves at %i Hz", async (sampleRate) => {
  const hzAt = (time) => 68 * 2 ** (1.5 * time);
  const { pitchHz, hopLength } = await trackPitch(voice(sampleRate, 2, hzAt), { sampleRate });
  expect(pitchHz.length).toBe(Math.floor((2 * sampleRate) / hopLength) + 1);
  for (let frame = 4; frame < pitchHz.length - 4; frame++) {
    expect(cents(pitchHz[frame], hzAt((frame * hopLength) / sampleRate))).toBeLessThan(10);
  }
});

test("hears a missing fundamental under an offset, alike on two back ends", async () => {
  const samples = voice(16_000, 0.5, () => 110, 3).map((sample) => sample + 0.3);
  for (const backend of [undefined, cpu()]) {
    const { medianHz } = await trackPitch(samples, { sampleRate: 16_000 }, { backend });
    expect(cents(medianHz, 110)).toBeLessThan(3);
  }
});

test("finds high notes when asked to", async () => {
  const samples = voice(44_100, 0.2, () => 1760);
  const { medianHz } = await trackPitch(samples, { sampleRate: 44_100, fMin: 200, fMax: 2500 });
  expect(cents(medianHz, 1760)).toBeLessThan(5);
});

test("noise, silence and nothing at all are unvoiced", async () => {
  const random = new Random(1);
  const noise = Float32Array.from({ length: 8000 }, () => random.next() - 0.5);
  for (const samples of [noise, new Float32Array(8000), new Float32Array(0)]) {
    expect((await trackPitch(samples, { sampleRate: 16_000 })).medianHz).toBeUndefined();
  }
});

test("names what is wrong", async () => {
  const samples = new Float32Array(800);
  await expect(trackPitch(samples, { sampleRate: 8000, fMin: 300, fMax: 200 })).rejects.toThrow(/above fMin/);
  await expect(trackPitch(samples, {})).rejects.toThrow(/sampleRate/);
  await expect(trackPitch(samples.fill(Number.NaN), { sampleRate: 8000 })).rejects.toThrow(/finite/);
});
