import { AudioError } from "./errors.ts";

/** A recording: one array per channel, all of the same length, with samples in −1…1. */
export interface Audio {
  /** Samples per second, per channel. */
  readonly sampleRate: number;
  readonly channels: Float32Array[];
}

const MAX_CHANNELS = 1024;
const MAX_SAMPLE_RATE = 10_000_000;

/** The length in samples per channel. */
export function frameCount(audio: Audio): number {
  return audio.channels[0]?.length ?? 0;
}

/** Says what is impossible about a sample rate and channel count, if anything is. */
export function layoutProblem(sampleRate: number, channelCount: number): string | undefined {
  if (!Number.isInteger(sampleRate) || sampleRate < 1 || sampleRate > MAX_SAMPLE_RATE) {
    return `a sample rate of ${sampleRate} Hz (expected a whole number from 1 to ${MAX_SAMPLE_RATE})`;
  }
  if (!Number.isInteger(channelCount) || channelCount < 1 || channelCount > MAX_CHANNELS) {
    return `${channelCount} channels (expected 1 to ${MAX_CHANNELS})`;
  }
  return undefined;
}

/**
 * Throws an `AudioError` unless `audio` has a possible rate and channels of equal length and finite samples.
 * @param name What to call the value in the message.
 */
export function checkAudio(audio: Audio, name = "audio"): void {
  const invalid = (problem: string) => new AudioError("invalid", `${name} ${problem}.`);
  if (!Array.isArray(audio?.channels)) {
    throw invalid("must be { sampleRate, channels }, with one Float32Array for each channel");
  }
  const { sampleRate, channels } = audio;
  const problem = layoutProblem(sampleRate, channels.length);
  if (problem) {
    const hint = channels.length > MAX_CHANNELS ? "; pass one array for each channel, not each frame" : "";
    throw invalid(`has ${problem}${hint}`);
  }
  for (const [index, samples] of channels.entries()) {
    // `instanceof` would refuse arrays from another realm, such as an iframe.
    if (samples?.[Symbol.toStringTag] !== "Float32Array") {
      throw invalid(`channel ${index} is not a Float32Array; convert it with Float32Array.from`);
    }
    if (samples.length !== channels[0].length) {
      throw invalid(
        `has ${samples.length} samples in channel ${index} and ${channels[0].length} in channel 0; make them equally long`,
      );
    }
    const bad = firstNonFinite(samples);
    if (bad >= 0)
      throw invalid(`has ${samples[bad]} at sample ${bad} of channel ${index}; samples must be finite`);
  }
}

/** The index of the first NaN or infinity, or −1. */
function firstNonFinite(samples: Float32Array): number {
  const words = new Int32Array(samples.buffer, samples.byteOffset, samples.length);
  for (let i = 0; i < words.length; i++) if ((words[i] & 0x7f800000) === 0x7f800000) return i;
  return -1;
}

/** The mean of the channels. Mono audio is returned as it is, not copied. */
export function toMono(audio: Audio): Audio {
  const { sampleRate, channels } = audio;
  if (channels.length === 1) return audio;
  const mono = new Float32Array(frameCount(audio));
  const weight = 1 / channels.length;
  for (const samples of channels) for (let i = 0; i < mono.length; i++) mono[i] += samples[i] * weight;
  return { sampleRate, channels: [mono] };
}

/** Joins recordings of the same rate and channel count end to end, into new arrays. */
export function concatAudio(parts: readonly Audio[]): Audio {
  if (parts.length === 0) throw new AudioError("invalid", "concatAudio needs at least one part.");
  const describe = (part: Audio) => `${part.channels.length} channel(s) at ${part.sampleRate} Hz`;
  const [first] = parts;
  let frames = 0;
  for (const [index, part] of parts.entries()) {
    if (part.sampleRate !== first.sampleRate || part.channels.length !== first.channels.length) {
      throw new AudioError(
        "invalid",
        `Part ${index} has ${describe(part)} and part 0 has ${describe(first)}; convert them to match before joining.`,
      );
    }
    frames += frameCount(part);
  }
  const channels = first.channels.map(() => new Float32Array(frames));
  let offset = 0;
  for (const part of parts) {
    for (const [index, samples] of part.channels.entries()) channels[index].set(samples, offset);
    offset += frameCount(part);
  }
  return { sampleRate: first.sampleRate, channels };
}
