import { Random } from "@melisma/tensor";
import { SMALL_TACOTRON2 } from "../src/acoustic/config.ts";

export const tinyConfig = {
  ...SMALL_TACOTRON2,
  speakers: [
    { id: "low", pitchHz: 110 },
    { id: "high", pitchHz: 220 },
  ],
  embeddingDim: 16,
  encoderDim: 16,
  numEncoderConvLayers: 1,
  prenetDim: 8,
  decoderDim: 24,
  attentionDim: 8,
  locationFilters: 4,
  locationKernelSize: 5,
  postnetEmbeddingDim: 8,
  numPostnetConvLayers: 2,
};

const SAMPLE_RATE = 22050;
/** A toy language: two vowels with one resonance each, a hum and a hiss. */
const SOUNDS = {
  AA1: { hz: 800, frames: 12 },
  IY1: { hz: 2400, frames: 9 },
  M: { hz: 200, frames: 6 },
  S: { frames: 8 },
};

/** Sentences of the toy language, with the true frame count of each sound. */
export function toyRecordings(count, pitchHz) {
  const random = new Random(pitchHz);
  const either = (a, b) => (random.next() < 0.5 ? a : b);
  return Array.from({ length: count }, (_, index) => {
    const words = Array.from({ length: 2 + random.integer(2) }, () => [
      either("M", "S"),
      either("AA1", "IY1"),
    ]);
    const durations = words.flat().map((phone) => SOUNDS[phone].frames + random.integer(5) - 2);
    const hush = () => Array.from({ length: 12 * 256 }, () => 1e-4 * (random.next() - 0.5));
    const samples = hush();
    for (const [place, phone] of words.flat().entries()) {
      const { hz } = SOUNDS[phone];
      for (let i = 0; i < durations[place] * 256; i++) {
        let sample = (hz ? 1e-3 : 0.1) * (random.next() - 0.5);
        for (let harmonic = pitchHz; hz && harmonic < 3000; harmonic += pitchHz) {
          sample +=
            (0.05 * Math.sin((2 * Math.PI * harmonic * samples.length) / SAMPLE_RATE)) /
            (1 + ((harmonic - hz) / 250) ** 2);
        }
        samples.push(sample);
      }
    }
    const audio = { sampleRate: SAMPLE_RATE, channels: [Float32Array.from([...samples, ...hush()])] };
    const text = words.map((word) => `{${word.join(" ")}}`).join(" ");
    return { name: `toy${index}`, text, durations, read: () => audio };
  });
}
