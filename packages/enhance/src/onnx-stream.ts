import type { OnnxInput, OnnxSession } from "@melisma/onnx";
import { type Backend, irfft, rfft, scope, tensor } from "@melisma/tensor";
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

/**
 * One channel. At any rate a frame lasts 32 ms, so its lowest 257 bins are those that the model knows, and nothing
 * has to be resampled.
 */
class Channel {
  readonly #settings: StreamSettings;
  readonly #window: Float32Array;
  /** The last hop, and as much as there is of this one. */
  readonly #frame: Float32Array;
  /** Finished samples, which go out while this hop comes in, and the half frame that waits for its overlap. */
  readonly #sums: Float32Array;
  readonly #inputs: Record<string, OnnxInput> = {};
  #filled = 0;
  #started = false;
  #mirrored: Float32Array | undefined;

  constructor(settings: StreamSettings, window: Float32Array) {
    this.#settings = settings;
    this.#window = window;
    this.#frame = new Float32Array(window.length);
    this.#sums = new Float32Array(window.length);
    for (const { name, shape } of settings.session.inputs) {
      const sizes = (shape ?? []).map((size) => (typeof size === "number" ? size : 1));
      this.#inputs[name] = { data: new Float32Array(sizes.reduce((a, b) => a * b, 1)), shape: sizes };
    }
  }

  /** Completes the last frame by reflection, as `torch.stft` does, in place of the silence that will follow. */
  end(): void {
    const { hopSize } = this.#settings;
    const heard = this.#frame.subarray(0, hopSize + this.#filled - 1);
    this.#mirrored = new Float32Array(hopSize);
    this.#mirrored.set(heard.toReversed().subarray(0, hopSize - this.#filled), this.#filled);
  }

  async process(input: Float32Array, output: Float32Array): Promise<void> {
    const { hopSize } = this.#settings;
    for (let at = 0; at < input.length; ) {
      const filled = this.#filled;
      const count = Math.min(hopSize - filled, input.length - at);
      copyFiniteSamples(
        this.#frame,
        hopSize + filled,
        this.#mirrored ?? input,
        this.#mirrored ? filled : at,
        count,
      );
      output.set(this.#sums.subarray(filled, filled + count), at);
      at += count;
      this.#filled = (filled + count) % hopSize;
      if (this.#filled === 0) await this.#advance();
    }
  }

  async #advance(): Promise<void> {
    const { backend, hopSize } = this.#settings;
    const [frame, sums, window] = [this.#frame, this.#sums, this.#window];
    if (!this.#started) for (let i = 1; i < hopSize; i++) frame[hopSize - i] = frame[hopSize + i];
    const windowed = new Float32Array(frame.length);
    for (let i = 0; i < frame.length; i++) windowed[i] = frame[i] * window[i];
    frame.copyWithin(0, hopSize);
    this.#mirrored = undefined;

    const [real, imag] = scope(() =>
      Object.values(rfft(tensor(windowed, { backend }))).map((part) => part.dataSync()),
    );
    await this.#filter(real, imag);
    const samples = scope(() =>
      irfft({ real: tensor(real, { backend }), imag: tensor(imag, { backend }) }).dataSync(),
    );
    for (let i = 0; i < hopSize; i++) {
      sums[i] = this.#started ? sums[hopSize + i] + samples[i] * window[i] : 0;
      sums[hopSize + i] = samples[hopSize + i] * window[hopSize + i];
    }
    this.#started = true;
  }

  /** In place. */
  async #filter(real: Float32Array, imag: Float32Array): Promise<void> {
    const { session, hopSize } = this.#settings;
    const inputs = this.#inputs;
    const scale = MODEL_HOP / hopSize;
    const shared = Math.min(MODEL_BINS, real.length);
    const mix = inputs.mix.data as Float32Array; // [bins, real and imaginary]
    for (let bin = 0; bin < shared; bin++) {
      mix[2 * bin] = real[bin] * scale;
      mix[2 * bin + 1] = imag[bin] * scale;
    }
    const outputs = await session.run(inputs);
    for (const { name } of session.inputs) if (name !== "mix") inputs[name] = outputs[`${name}_out`];

    const enhanced = outputs.enh.data as Float32Array;
    const strength = this.#settings.strength();
    for (let bin = 0; bin < shared; bin++) {
      real[bin] += strength * (enhanced[2 * bin] / scale - real[bin]);
      imag[bin] += strength * (enhanced[2 * bin + 1] / scale - imag[bin]);
    }
    let before = 1e-20;
    let after = 0;
    for (let at = 2 * TOP_BAND; at < mix.length; at++) {
      before += mix[at] ** 2;
      after += enhanced[at] ** 2;
    }
    const gain = 1 + strength * (Math.min(1, Math.sqrt(after / before)) - 1);
    for (let bin = shared; bin < real.length; bin++) {
      real[bin] *= gain;
      imag[bin] *= gain;
    }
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
