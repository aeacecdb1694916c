import { melPresets, melSpectrogram, trackPitch } from "@melisma/dsp";
import { Random } from "@melisma/tensor";
import { isSpoken } from "../src/text/symbols.ts";

export const SAMPLE_RATE = 22_050;
const HOP = 256;
const FORMANTS = [
  [730, 1090, 2440],
  [270, 2290, 3010],
  [300, 870, 2240],
  [530, 1840, 2480],
  [500, 1400, 1700],
];

/** Vowels in turn, from a source and three resonators, with a melody that swings by two semitones. */
export function vowels({
  count = 12,
  pitchHz = 120,
  swing = 2,
  tract = 1,
  frames = 12,
  first = 0,
  dark = 0,
} = {}) {
  const random = new Random(first);
  const hzAt = (frame) => pitchHz * 2 ** ((swing / 12) * Math.sin((2 * Math.PI * frame) / (count * frames)));
  const samples = new Float32Array(Math.round(count * frames) * HOP);
  const states = [0, 1, 2].map(() => [0, 0]);
  let [phase, low] = [0, 0];
  for (let i = 0; i < samples.length; i++) {
    const step = hzAt(i / HOP) / SAMPLE_RATE;
    phase = (phase + step) % 1;
    let x = Math.max(0, 1 - Math.abs(phase / step - 2) / 2) - 2 * step + 1e-3 * (random.next() - 0.5);
    for (const [index, hz] of FORMANTS[(first + Math.floor(i / HOP / frames)) % FORMANTS.length].entries()) {
      const [a, b] = [2 * 0.985 * Math.cos((2 * Math.PI * hz * tract) / SAMPLE_RATE), -(0.985 ** 2)];
      x = (1 - a - b) * x + a * states[index][0] + b * states[index][1];
      states[index] = [x, states[index][0]];
    }
    low = dark * low + (1 - dark) * x;
    samples[i] = 0.3 * low;
  }
  const audio = { sampleRate: SAMPLE_RATE, channels: [samples] };
  return { audio, samples, pitchHz: new Float32Array(samples.length / HOP).map((_, frame) => hzAt(frame)) };
}

/** An acoustic model that says one vowel for each sound, so that the rest can be measured without a network. */
export function toyVoice({ controlsProsody = true, stops = (_seed) => true } = {}) {
  const speakers = [
    { id: "low", pitchHz: 120 },
    { id: "high", pitchHz: 210 },
  ];
  return {
    mel: melPresets.tacotron2,
    alphabet: "phonemes",
    speakers,
    controlsProsody,
    calls: 0,
    disposed: 0,
    async generate(symbols, options) {
      this.calls++;
      const { speakingRate = 1, pitch = 0, pitchRange = 1 } = controlsProsody ? options : {};
      const { samples, pitchHz } = vowels({
        count: symbols.filter(isSpoken).length,
        pitchHz: speakers[options.speaker ?? 0].pitchHz * 2 ** (pitch / 12),
        swing: 2 * pitchRange,
        frames: 8 / speakingRate,
      });
      const mel = await melSpectrogram(samples.subarray(0, -1), this.mel);
      const source = controlsProsody ? { pitchHz, voicing: pitchHz.map(() => 1) } : undefined;
      return { mel, source, alignment: mel, stopReason: stops(options.seed) ? "gate" : "limit" };
    },
    [Symbol.dispose]() {
      this.disposed++;
    },
  };
}

export async function measure({ sampleRate, channels: [samples] }) {
  const { pitchHz, medianHz } = await trackPitch(samples, { sampleRate, fMin: 50 });
  const voiced = pitchHz.filter(Boolean).sort();
  const energy = samples.reduce((sum, x) => sum + x * x, 0);
  // Two wide bands, so that it does not matter where the harmonics fall among the formants.
  const { data } = await melSpectrogram(samples, { sampleRate, nFft: 1024, nMels: 2, fMax: 4000 });
  const slopes = data.map((power, i) => (i % 2 && power > 1e-6 ? 10 * Math.log10(power / data[i - 1]) : 0));
  return {
    seconds: samples.length / sampleRate,
    semitones: 12 * Math.log2(medianHz),
    range: 12 * Math.log2(voiced[Math.floor(0.8 * voiced.length)] / voiced[Math.floor(0.2 * voiced.length)]),
    level: 10 * Math.log10(energy / samples.length),
    brightness: slopes.reduce((sum, slope) => sum + slope) / slopes.filter(Boolean).length,
  };
}

export const largestDifference = (a, b) =>
  a.length === b.length ? a.reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0) : Infinity;
