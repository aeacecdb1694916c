import {
  type Audio,
  AudioError,
  type AudioReader,
  concatAudio,
  decodeAudioStream,
  encodeWav,
  frameCount,
  toMono,
  type WavBits,
} from "@melisma/audio";
import { resample, resampleStream } from "@melisma/dsp";
import { Failure, type JobContext, LIMITS, type Rendition, tooLong } from "../protocol.ts";
import { type PictureOptions, pictureOf } from "./picture.ts";

export interface ReadOptions {
  readonly minutes: number;
  /** Mixes the channels down and lowers the rate to this as it reads, so that long recordings fit. */
  readonly monoAtMostHz?: number;
}

async function* limited(
  reader: AudioReader,
  name: string,
  { minutes, monoAtMostHz }: ReadOptions,
  { progress }: JobContext,
): AsyncGenerator<Audio> {
  const most = minutes * 60 * reader.sampleRate;
  let frames = 0;
  for await (const block of reader) {
    frames += frameCount(block);
    if (Math.max(frames, reader.frames ?? 0) > most) throw tooLong(name, minutes);
    progress("Reading the recording", reader.frames && frames / reader.frames);
    yield monoAtMostHz ? toMono(block) : block;
  }
}

async function readBlocks(file: File, options: ReadOptions, context: JobContext): Promise<Audio> {
  const { name } = file;
  const reader = await decodeAudioStream(file, { name, signal: context.signal, onWarning: context.warn });
  const { monoAtMostHz = Infinity } = options;
  const original = limited(reader, name, options, context);
  const blocks: Audio[] = [];
  let samples = 0;
  for await (const block of reader.sampleRate > monoAtMostHz
    ? resampleStream(original, monoAtMostHz)
    : original) {
    blocks.push(block);
    samples += frameCount(block) * block.channels.length;
    if (samples > LIMITS.samples) {
      throw new Failure(
        `${name} has more than ${LIMITS.samples / 1e6} million samples, the most that this page holds. Cut it shorter, or use the command line, which takes any length.`,
      );
    }
  }
  if (samples === 0) throw new Failure(`${name} holds no samples. Choose another recording.`);
  return concatAudio(blocks);
}

export async function readRecording(file: File, options: ReadOptions, context: JobContext): Promise<Audio> {
  context.progress("Reading the recording");
  try {
    return await readBlocks(file, options, context);
  } catch (error) {
    if (error instanceof AudioError && error.code === "unsupported")
      throw new Failure(error.message, "foreign-format");
    throw error;
  }
}

export function wavOf(audio: Audio, bits: WavBits = 16): Blob {
  return new Blob([encodeWav(audio, { bits })], { type: "audio/wav" });
}

/** Wraps what the browser's own decoder gave, so that it is a file like any other. */
export async function encode(audio: Audio): Promise<Blob> {
  return wavOf(audio, "32f");
}

/** In mono or stereo, at a rate that every browser's Web Audio takes. */
export async function playable(audio: Audio, { signal }: JobContext): Promise<Audio> {
  const mixed = audio.channels.length > 2 ? toMono(audio) : audio;
  const sampleRate = Math.min(Math.max(audio.sampleRate, 8000), 96_000);
  return sampleRate === audio.sampleRate ? mixed : resample(mixed, sampleRate, { signal });
}

export async function render(
  audio: Audio,
  context: JobContext,
  options?: PictureOptions,
): Promise<Rendition> {
  const picture = await pictureOf(audio, context, options);
  return { picture, wav: wavOf(audio), audio: await playable(audio, context) };
}
