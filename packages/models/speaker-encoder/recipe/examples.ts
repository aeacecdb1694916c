// Each speaker has one recording, so the variety that the encoder must learn to ignore is simulated.
import { join } from "node:path";
import { toMono } from "@melisma/audio";
import { listAudioFiles, readAudio } from "@melisma/audio/node";
import { melSpectrogram, resample, trackPitch } from "@melisma/dsp";
import type { Backend, Random } from "@melisma/tensor";
import { framePowers, SPEAKER_MEL, type SpeechFrames } from "../../../tts/src/speaker/features.ts";

/** Played faster or slower, a speaker is someone else. */
const SPEEDS = [1, 0.9, 1.1];
const BANDS = SPEAKER_MEL.nMels;
export const FRAMES_PER_SECOND: number = SPEAKER_MEL.sampleRate / SPEAKER_MEL.hopLength;

/** For each file, its frames at each of the speeds, the true one first. */
export async function readSpeakers(folder: string, backend: Backend): Promise<SpeechFrames[][]> {
  const { sampleRate, hopLength } = SPEAKER_MEL;
  const speakers: SpeechFrames[][] = [];
  for (const name of await listAudioFiles(folder)) {
    const [samples] = (await resample(toMono(await readAudio(join(folder, name))), sampleRate)).channels;
    const { pitchHz } = await trackPitch(samples, { sampleRate, hopLength, fMax: 500 }, { backend });
    const versions = SPEEDS.map(async (speed) => ({
      mel: await melSpectrogram(samples, { ...SPEAKER_MEL, sampleRate: sampleRate * speed }, { backend }),
      pitchHz: pitchHz.map((hz) => hz * speed),
    }));
    speakers.push(await Promise.all(versions));
  }
  return speakers;
}

/** Undefined if the part is hardly voiced. */
export function partOf({ mel, pitchHz }: SpeechFrames, start: number, end: number): SpeechFrames | undefined {
  const data = mel.data.subarray(start * BANDS, end * BANDS);
  const part = {
    mel: { data, frames: data.length / BANDS, bins: BANDS },
    pitchHz: pitchHz.subarray(start, end),
  };
  return part.pitchHz.filter(Boolean).length >= 15 ? part : undefined;
}

/** Power gains that wander smoothly over the bands by about `decibels`. */
function randomColour(random: Random, decibels: number): Float32Array {
  const waves = [1, 2, 3, 4, 5, 6].map((k) => ((2 * random.next() - 1) * 2 * decibels) / k);
  return new Float32Array(BANDS).map((_, band) => {
    const level = waves.reduce(
      (sum, size, k) => sum + size * Math.cos((Math.PI * (k + 1) * band) / BANDS),
      0,
    );
    return 10 ** (level / 10);
  });
}

/** The same words through another microphone, perhaps in a livelier or noisier room, in another mood. */
export function elsewhere({ mel, pitchHz }: SpeechFrames, random: Random): SpeechFrames {
  const microphone = randomColour(random, 4);
  if (random.next() < 0.1) microphone.fill(1e-6, 31);
  const echo = random.next() < 0.4 ? 0.3 * random.next() : 0;
  const decay = 10 ** (-6 / (FRAMES_PER_SECOND * (0.2 + 0.5 * random.next())));
  const meanPower = framePowers(mel).reduce((sum, power) => sum + power) / mel.data.length;
  const noiseLevel = random.next() < 0.5 ? meanPower * 10 ** (-1.5 - 2 * random.next()) : 0;
  const noise = randomColour(random, 4).map((gain, band) => noiseLevel * gain * 4 * 10 ** (-band / 20));
  const tail = new Float32Array(BANDS);
  const data = new Float32Array(mel.data.length);
  for (let i = 0; i < data.length; i++) {
    const band = i % BANDS;
    data[i] = (mel.data[i] + echo * tail[band]) * microphone[band] + noise[band];
    tail[band] = decay * tail[band] + (1 - decay) * mel.data[i];
  }
  const mood = 2 ** ((random.next() + random.next() - 1) / 4);
  return { mel: { ...mel, data }, pitchHz: pitchHz.map((hz) => hz * mood) };
}
