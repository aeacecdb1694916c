import assert from "node:assert/strict";
import { type Audio, encodeWav } from "@melisma/audio";
import { Random } from "@melisma/tensor";

export function between(value: number, least: number, most: number, what: string): void {
  assert(value >= least && value <= most, `${what} is ${value}, not from ${least} to ${most}.`);
}

export function levelDb(
  { sampleRate, channels }: Audio,
  fromSeconds = 0,
  toSeconds = Infinity,
  channel = 0,
): number {
  const samples = channels[channel].subarray(fromSeconds * sampleRate, toSeconds * sampleRate);
  return 10 * Math.log10(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length);
}

/** To within the rounding of a 16-bit file. */
export function assertSamples(
  actual: ArrayLike<number>,
  expected: Float32Array,
  from: number,
  what: string,
): void {
  assert(actual.length > 0, `${what} is empty.`);
  let worst = 0;
  for (let i = 0; i < actual.length; i++) worst = Math.max(worst, Math.abs(actual[i] - expected[from + i]));
  between(worst, 0, 1e-4, `The greatest error in ${what}`);
}

/** Steady hiss, with a buzz like a vowel's in the last 0.3 s of every second. */
export function noisyBursts(seconds: number, sampleRate: number, channelCount = 1): Audio {
  const random = new Random(2);
  const sample = (_: number, index: number) => {
    const time = index / sampleRate;
    const buzz = [1, 2, 3, 4].reduce(
      (sum, harmonic) => sum + Math.sin(2 * Math.PI * 200 * harmonic * time),
      0,
    );
    return 0.06 * (random.next() - 0.5) + (time % 1 > 0.7 ? 0.1 * buzz : 0);
  };
  return {
    sampleRate,
    channels: Array.from({ length: channelCount }, () => new Float32Array(seconds * sampleRate).map(sample)),
  };
}

export function silentWav(seconds: number, sampleRate: number): Uint8Array {
  return encodeWav({ sampleRate, channels: [new Float32Array(seconds * sampleRate)] });
}
