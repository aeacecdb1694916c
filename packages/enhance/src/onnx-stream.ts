import type { OnnxInput, OnnxSession } from "@melisma/onnx";
import { type Backend, frames, irfft, overlapAdd, rfft, scope, tensor } from "@melisma/tensor";
import { blockLength } from "./enhancer-stream.ts";
import { analysisWindow } from "./frame-window.ts";
import { copyFiniteSamples } from "./host-memory.ts";

/** Live enhancement by a model, for blocks of any size. */
export interface OnnxEnhancerStream extends Disposable {
  readonly numChannels: number;
  /** The output is that of `enhance`, this many samples late. */
  readonly latencySamples: number;
  /** Fills `output`, which has the shape of `input` and may be the same arrays. Calls take turns. */
  process(input: readonly Float32Array[], output: readonly Float32Array[]): Promise<void>;
  /** Forgets all that was heard. */
  reset(): void;
}

/** What all the streams of one enhancer share. */
export interface StreamSettings {
  readonly session: OnnxSession;
  readonly backend: Backend;
  /** Half a frame. */
  readonly hopSize: number;
  strength(): number;
}

/** GTCRN's frame at 16 kHz. */
export const MODEL_HOP = 256;
export const MODEL_BINS = 257;
/** Above 8 kHz, where the model hears nothing, sound is turned down as much as it was from this bin (6 kHz) up. */
const TOP_BAND = 192;
/** The most frames that go to the back end together. */
const BATCH = 32;

interface Frame {
  readonly real: Float32Array;
  readonly imag: Float32Array;
}

/** Fills `mix` [MODEL_BINS, real and imaginary], at the level that the same sound has at 16 kHz. */
function toModel({ real, imag }: Frame, mix: Float32Array): void {
  const scale = MODEL_HOP / (real.length - 1);
  for (let bin = 0; bin < Math.min(MODEL_BINS, real.length); bin++) {
    mix[2 * bin] = real[bin] * scale;
    mix[2 * bin + 1] = imag[bin] * scale;
  }
}

/** Moves the frame towards what the model made of `mix`. */
function fromModel({ real, imag }: Frame, mix: Float32Array, enhanced: Float32Array, strength: number): void {
  const scale = (real.length - 1) / MODEL_HOP;
  for (let bin = 0; bin < Math.min(MODEL_BINS, real.length); bin++) {
    real[bin] += strength * (enhanced[2 * bin] * scale - real[bin]);
    imag[bin] += strength * (enhanced[2 * bin + 1] * scale - imag[bin]);
  }
  let before = 1e-20;
  let after = 0;
  for (let at = 2 * TOP_BAND; at < mix.length; at++) {
    before += mix[at] * mix[at];
    after += enhanced[at] * enhanced[at];
  }
  const gain = 1 + strength * (Math.min(1, Math.sqrt(after / before)) - 1);
  for (let bin = MODEL_BINS; bin < real.length; bin++) {
    real[bin] *= gain;
    imag[bin] *= gain;
  }
}

/**
 * One channel. At any rate a frame lasts 32 ms, so its lowest 257 bins are those that the model knows, and nothing
 * has to be resampled.
 */
class Channel {
  readonly #settings: StreamSettings;
  readonly #window: Float32Array;
  /** The last hop, `#filled` samples of this one, and room for a batch. */
  readonly #signal: Float32Array;
  /** The finished hop that goes out while this one comes in, the half frame that awaits its overlap, and room. */
  readonly #sums: Float32Array;
  readonly #inputs: Record<string, OnnxInput> = {};
  #filled = 0;
  #started = false;
  #mirrored: Float32Array | undefined;

  constructor(settings: StreamSettings, window: Float32Array) {
    this.#settings = settings;
    this.#window = window;
    this.#signal = new Float32Array((BATCH + 2) * settings.hopSize);
    this.#sums = new Float32Array(this.#signal.length);
    for (const { name, shape } of settings.session.inputs) {
      const sizes = (shape ?? []).map((size) => (typeof size === "number" ? size : 1));
      this.#inputs[name] = { data: new Float32Array(sizes.reduce((a, b) => a * b, 1)), shape: sizes };
    }
  }

  /** Completes the last frame by reflection, as `torch.stft` does, in place of the silence that will follow. */
  end(): void {
    const { hopSize } = this.#settings;
    const heard = this.#signal.subarray(0, hopSize + this.#filled - 1);
    this.#mirrored = heard.toReversed().subarray(0, hopSize - this.#filled);
  }

  async process(input: Float32Array, output: Float32Array): Promise<void> {
    const { hopSize } = this.#settings;
    const [signal, sums] = [this.#signal, this.#sums];
    for (let at = 0; at < input.length; at += BATCH * hopSize) {
      const filled = this.#filled;
      const length = Math.min(BATCH * hopSize, input.length - at);
      copyFiniteSamples(signal, hopSize + filled, input, at, length);
      if (this.#mirrored) signal.set(this.#mirrored, hopSize + filled);
      this.#mirrored = undefined;
      const count = Math.floor((filled + length) / hopSize);
      if (count > 0) await this.#addFrames(count);
      output.set(sums.subarray(filled, filled + length), at);
      for (const buffer of [signal, sums]) buffer.copyWithin(0, count * hopSize, (count + 2) * hopSize);
      this.#filled = (filled + length) % hopSize;
    }
  }

  async #addFrames(count: number): Promise<void> {
    const { backend, hopSize, session } = this.#settings;
    const [signal, sums, inputs] = [this.#signal, this.#sums, this.#inputs];
    if (!this.#started) for (let i = 1; i < hopSize; i++) signal[hopSize - i] = signal[hopSize + i];
    const [real, imag] = scope(() => {
      const pieces = frames(
        tensor(signal.subarray(0, (count + 1) * hopSize), { backend }),
        2 * hopSize,
        hopSize,
      );
      const spectrum = rfft(pieces.mul(tensor(this.#window, { backend })));
      return [spectrum.real.dataSync(), spectrum.imag.dataSync()];
    });

    const bins = hopSize + 1;
    const mix = inputs.mix.data as Float32Array;
    for (let start = 0; start < real.length; start += bins) {
      const frame = { real: real.subarray(start, start + bins), imag: imag.subarray(start, start + bins) };
      toModel(frame, mix);
      const outputs = await session.run(inputs);
      for (const { name } of session.inputs) if (name !== "mix") inputs[name] = outputs[`${name}_out`];
      fromModel(frame, mix, outputs.enh.data as Float32Array, this.#settings.strength());
    }

    const samples = scope(() => {
      const placement = { backend, shape: [count, bins] };
      const pieces = irfft({ real: tensor(real, placement), imag: tensor(imag, placement) });
      return overlapAdd(pieces.mul(tensor(this.#window, { backend })), hopSize).dataSync();
    });
    for (let i = 0; i < hopSize; i++) samples[i] = this.#started ? samples[i] + sums[hopSize + i] : 0;
    sums.set(samples, hopSize);
    this.#started = true;
  }
}

export class ModelStream implements OnnxEnhancerStream {
  readonly numChannels: number;
  readonly latencySamples: number;
  readonly #settings: StreamSettings;
  #channels: Channel[] = [];
  #previous: Promise<unknown> = Promise.resolve();
  #disposed = false;

  constructor(settings: StreamSettings, numChannels: number) {
    this.numChannels = numChannels;
    this.latencySamples = 2 * settings.hopSize;
    this.#settings = settings;
    this.reset();
  }

  async process(input: readonly Float32Array[], output: readonly Float32Array[]): Promise<void> {
    if (this.#disposed) throw new Error("This stream was disposed: create another.");
    blockLength(input, output, this.numChannels);
    const channels = this.#channels;
    // Audio devices reuse their buffers before the model has answered.
    const copies = input.map((samples) => samples.slice());
    const work = this.#previous.then(async () => {
      for (const [index, channel] of channels.entries()) await channel.process(copies[index], output[index]);
    });
    this.#previous = work.catch(() => {});
    await work;
  }

  /** The recording is over, and what follows only flushes the latency. */
  end(): void {
    for (const channel of this.#channels) channel.end();
  }

  reset(): void {
    const window = analysisWindow(this.latencySamples);
    this.#channels = Array.from({ length: this.numChannels }, () => new Channel(this.#settings, window));
  }

  [Symbol.dispose](): void {
    this.#disposed = true;
  }
}
