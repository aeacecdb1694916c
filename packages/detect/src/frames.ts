import { type Audio, checkAudio, frameCount, toMono } from "@melisma/audio";
import {
  type MelConfig,
  melFrequencies,
  melSpectrogramStream,
  resampleStream,
  type Spectrogram,
} from "@melisma/dsp";
import type { Backend } from "@melisma/tensor";

/** A whole recording, or its blocks in order, such as an open `AudioReader` gives. */
export type AudioInput = Audio | AsyncIterable<Audio> | Iterable<Audio>;

export interface RunOptions {
  readonly backend?: Backend;
  readonly signal?: AbortSignal;
}

const BLOCK_FRAMES = 2 ** 18;

/** Mixed down, and cut into blocks small enough that resampling one takes little memory. */
export async function* monoBlocks(input: AudioInput): AsyncGenerator<Audio> {
  const isStream = typeof input === "object" && input !== null && !("channels" in input);
  for await (const block of isStream ? input : [input]) {
    checkAudio(block);
    const { sampleRate, channels } = block;
    const size = Math.min(BLOCK_FRAMES, 30 * sampleRate);
    for (let start = 0; start < frameCount(block); start += size) {
      const part = { sampleRate, channels: channels.map((samples) => samples.subarray(start, start + size)) };
      yield channels.length === 1 ? part : toMono(part);
    }
  }
}

/** The log-mel frames of a recording of any rate and length, of which only those still needed are held. */
export class FrameReader {
  readonly bins: number;
  /** How many frames have been computed. */
  end = 0;
  /** Seconds read so far, and the rate they came at. */
  seconds = 0;
  sourceRate = 0;
  readonly #mel: MelConfig;
  readonly #pieces: AsyncGenerator<Spectrogram, void>;
  #data = new Float32Array(0);
  /** The frame at the start of `#data`, and the first that may still be asked for. */
  #first = 0;
  #needed = 0;
  #audibleBins: number | undefined;

  constructor(input: AudioInput, mel: MelConfig, { backend, signal }: RunOptions) {
    this.bins = mel.nMels;
    this.#mel = mel;
    this.#pieces = melSpectrogramStream(this.#samples(input, backend), mel, {
      backend,
      signal,
      onWarning() {},
    });
  }

  async *#samples(input: AudioInput, backend: Backend | undefined): AsyncGenerator<Float32Array> {
    let produced = 0;
    for await (const { channels } of resampleStream(this.#measured(input), this.#mel.sampleRate, {
      backend,
    })) {
      produced += channels[0].length;
      yield channels[0];
    }
    // Even the shortest sound gets a frame.
    const missing = this.#mel.hopLength + 1 - produced;
    if (produced > 0 && missing > 0) yield new Float32Array(missing);
  }

  async *#measured(input: AudioInput): AsyncGenerator<Audio> {
    let samples = 0;
    for await (const block of monoBlocks(input)) {
      samples += frameCount(block);
      this.sourceRate = block.sampleRate;
      this.seconds = samples / block.sampleRate;
      yield block;
    }
  }

  /** Frames `start` up to `start + count`, or up to the recording's end. They are valid until the next call. */
  async read(start: number, count: number): Promise<Spectrogram> {
    this.#needed = start;
    while (this.end < start + count) {
      const { value } = await this.#pieces.next();
      if (!value) break;
      this.#append(value);
    }
    const frames = Math.max(0, Math.min(count, this.end - start));
    const from = (start - this.#first) * this.bins;
    return { data: this.#data.subarray(from, from + frames * this.bins), frames, bins: this.bins };
  }

  async close(): Promise<void> {
    await this.#pieces.return();
  }

  #append({ data, frames }: Spectrogram): void {
    const { bins } = this;
    if ((this.end - this.#first) * bins + data.length > this.#data.length) {
      const first = Math.min(this.#needed, this.end);
      const kept = this.#data.subarray((first - this.#first) * bins, (this.end - this.#first) * bins);
      if (kept.length + data.length > this.#data.length)
        this.#data = new Float32Array(2 * kept.length + data.length);
      this.#data.set(kept);
      this.#first = first;
    }
    // Above a slower recording's Nyquist frequency there are only the resampler's faint mirror images.
    this.#audibleBins ??= melFrequencies(this.#mel).filter((hz) => hz < this.sourceRate / 2).length;
    for (let frame = 0; frame < frames && this.#audibleBins < bins; frame++) {
      data.fill(Math.log(this.#mel.floor), frame * bins + this.#audibleBins, (frame + 1) * bins);
    }
    this.#data.set(data, (this.end - this.#first) * bins);
    this.end += frames;
  }
}
