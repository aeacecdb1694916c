// What a recording says of its speaker: the mean spectrum of their speech, how each broad class of sounds
// departs from the usual, and their pitch. The encoder projects these; cloning copies them.
import { type Audio, checkAudio, toMono } from "@melisma/audio";
import {
  type ComputeOptions,
  type MelConfig,
  melConfig,
  melSpectrogram,
  resampleSamples,
  type Spectrogram,
  trackPitch,
} from "@melisma/dsp";
import { cat, linear, type Placement, scope, type Tensor, tensor } from "@melisma/tensor";

/** Weights fit these features only, so a change in this file needs a new version. */
export const ENCODER_FORMAT = { kind: "speaker-encoder", version: 1 } as const;

export const SPEAKER_MEL: MelConfig = melConfig({
  sampleRate: 16_000,
  nFft: 512,
  hopLength: 256,
  nMels: 40,
  fMin: 50,
  fMax: 7200,
});

/** More adds little, so the rest of a long recording is not read. */
const MAX_SECONDS = 120;
const MIN_VOICED_SECONDS = 0.15;
/** Against the loud frames' power: what is speech, and the floor under every band. */
const SPEECH_RANGE = 10 ** -3;
const BAND_FLOOR = 10 ** -6.5;
/** A class's offset counts for half once it has this many frames. */
const RELEVANCE = 8;

export interface SpeechFrames {
  /** Power in the bands of {@link SPEAKER_MEL}. */
  readonly mel: Spectrogram;
  /** For each frame; 0 where it is unvoiced. */
  readonly pitchHz: Float32Array;
}

export interface PitchProfile {
  readonly medianHz: number;
  /** Between the quartiles. */
  readonly spreadSemitones: number;
}

/** Broad phonetic classes, over log spectra less the speaker's mean. */
export interface SoundClasses {
  /** [classes, bands] and [classes]: they give each class's log likelihood. */
  readonly weight: Tensor;
  readonly bias: Tensor;
  /** [classes, bands], over all speakers. */
  readonly means: Tensor;
}

export interface SpectralProfile {
  /** [bands], in log power. */
  readonly mean: Tensor;
  readonly deviation: Tensor;
  /** [classes, bands] */
  readonly offsets: Tensor;
}

export async function speechFrames(audio: Audio, { backend, signal }: ComputeOptions): Promise<SpeechFrames> {
  checkAudio(audio, "The reference audio");
  const { sampleRate, hopLength } = SPEAKER_MEL;
  const head = audio.channels.map((channel) => channel.subarray(0, MAX_SECONDS * audio.sampleRate));
  const [mono] = toMono({ ...audio, channels: head }).channels;
  const samples = await resampleSamples(mono, audio.sampleRate, sampleRate, { backend, signal });
  const { pitchHz } = await trackPitch(samples, { sampleRate, hopLength, fMax: 500 }, { backend, signal });
  if ((pitchHz.filter(Boolean).length * hopLength) / sampleRate < MIN_VOICED_SECONDS) {
    throw new RangeError(
      "The reference audio holds too little voiced speech; give a few seconds of one person talking.",
    );
  }
  return { mel: await melSpectrogram(samples, SPEAKER_MEL, { backend, signal }), pitchHz };
}

export function pitchProfile(pitchHz: Float32Array): PitchProfile {
  const voiced = pitchHz.filter(Boolean).sort();
  const [low, medianHz, high] = [0.25, 0.5, 0.75].map((share) => voiced[Math.floor(share * voiced.length)]);
  return { medianHz, spreadSemitones: 12 * Math.log2(high / low) };
}

export function framePowers({ data, frames, bins }: Spectrogram): Float32Array {
  const powers = new Float32Array(frames);
  for (let i = 0; i < data.length; i++) powers[Math.floor(i / bins)] += data[i];
  return powers;
}

/** `all` is [frames, bands], in log power against the loud frames; `speech` leaves out the pauses. */
export function logSpectra(mel: Spectrogram, placement: Placement): { all: Tensor; speech: Tensor } {
  const powers = framePowers(mel);
  const sorted = powers.filter(Boolean).sort();
  const loud = sorted[Math.floor(0.95 * sorted.length)] ?? 1;
  const background = sorted[Math.floor(0.05 * sorted.length)] ?? 0;
  const threshold = Math.max(loud * SPEECH_RANGE, Math.min(4 * background, loud / 30));
  const spoken = Int32Array.from(powers.keys()).filter((frame) => powers[frame] >= threshold);
  return scope(() => {
    const bands = tensor(mel.data, { ...placement, shape: [mel.frames, mel.bins] });
    const all = bands.affine(1 / loud, BAND_FLOOR).log();
    return { all, speech: all.indexSelect(0, tensor(spoken, placement)) };
  });
}

/** [frames, bands] → [frames, classes] */
export function classShares(centred: Tensor, { weight, bias }: SoundClasses): Tensor {
  return scope(() => linear(centred, weight, bias).softmax());
}

export function spectralProfile(speech: Tensor, classes: SoundClasses): SpectralProfile {
  return scope(() => {
    const mean = speech.mean(0);
    const centred = speech.sub(mean);
    const shares = classShares(centred, classes).transpose();
    const counts = shares.sum(1, true);
    const offsets = shares.matmul(centred).sub(counts.mul(classes.means)).div(counts.add(RELEVANCE));
    return { mean, deviation: centred.square().mean(0).sqrt(), offsets };
  });
}

/** [(classes + 2) * bands + 2] */
export function speakerStatistics({ mel, pitchHz }: SpeechFrames, classes: SoundClasses): Tensor {
  const { backend } = classes.means;
  const { medianHz, spreadSemitones } = pitchProfile(pitchHz);
  return scope(() => {
    const { mean, deviation, offsets } = spectralProfile(logSpectra(mel, { backend }).speech, classes);
    const pitch = tensor([12 * Math.log2(medianHz / 150), Math.min(spreadSemitones, 8)], { backend });
    return cat([mean, deviation, offsets.flatten(), pitch]);
  });
}
