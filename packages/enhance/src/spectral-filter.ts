import { type Backend, type ComplexView, type View, viewOf, type Workspace } from "@melisma/tensor/backend";
import { analysisWindow, synthesisWindow } from "./frame-window.ts";
import { copyFiniteSamples, copySamples, hostArray } from "./host-memory.ts";
import type { Framing } from "./options.ts";

/** What a filter asks of an enhancer, for one channel. */
export interface FrameRule {
  readonly needsPhases: boolean;
  /** While this holds, frames are still shown to `apply`, but pass unchanged. */
  bypassed(): boolean;
  apply(magnitudes: Float32Array, phases: Float32Array): Float32Array;
  /** Changes the complex spectra [frames, bins] before their magnitudes are taken. */
  editSpectrum?(spectrum: ComplexView): void;
  release?(): void;
}

/** Views of the first `count` frames of the scratch buffers. */
interface Batch {
  readonly inputFrames: View;
  readonly spectrum: ComplexView;
  readonly magnitudes: View;
  readonly phases: View;
  readonly outputFrames: View;
  readonly sum: View;
}

/** One channel's memory between calls. */
export interface FilterChannel {
  readonly rule: FrameRule;
  /** [fftSize] The input that the next frame starts with. */
  readonly input: Float32Array;
  /** [fftSize] One finished hop, which is being played, and the unfinished sums after it. */
  readonly output: Float32Array;
  /** Samples received since the last frame. */
  filled: number;
  /** How many frames in a row have passed unchanged, up to the number that overlap. */
  unchanged: number;
}

const BATCH_SAMPLES = 16_384;

/**
 * Analysis, a rule per frame and overlap-add, `fftSize` samples late whatever the size of the blocks.
 * All frames that a block completes go to the back end together. Channels share the scratch buffers.
 */
export class SpectralFilter {
  readonly #backend: Backend;
  readonly #fftSize: number;
  readonly #hopSize: number;
  readonly #overlap: number;
  readonly #analysis: View;
  readonly #synthesis: View;
  readonly #input: View;
  readonly #output: View;
  /** Element `i` is for `i + 1` frames. */
  readonly #batches: Batch[];
  readonly #magnitudes: Float32Array;
  readonly #phases: Float32Array;

  constructor(workspace: Workspace, { fftSize, hopSize }: Framing) {
    const bins = (fftSize >> 1) + 1;
    const most = Math.ceil(BATCH_SAMPLES / fftSize);
    const window = analysisWindow(fftSize);
    this.#backend = workspace.backend;
    this.#fftSize = fftSize;
    this.#hopSize = hopSize;
    this.#overlap = Math.ceil(fftSize / hopSize);
    this.#analysis = workspace.upload(window);
    this.#synthesis = workspace.upload(synthesisWindow(window, hopSize));
    this.#input = workspace.zeros([fftSize + most * hopSize]);
    this.#output = workspace.zeros([fftSize + most * hopSize]);
    this.#magnitudes = new Float32Array(bins);
    this.#phases = new Float32Array(bins);
    const [real, imag, magnitudes, phases] = [0, 1, 2, 3].map(() => workspace.empty([most, bins]));
    const frames = workspace.empty([most, fftSize]);
    this.#batches = Array.from({ length: most }, (_, index) => {
      const rows = [index + 1, bins];
      return {
        inputFrames: viewOf(this.#input, [index + 1, fftSize], 0, [hopSize, 1]),
        spectrum: { real: viewOf(real, rows), imag: viewOf(imag, rows) },
        magnitudes: viewOf(magnitudes, rows),
        phases: viewOf(phases, rows),
        outputFrames: viewOf(frames, [index + 1, fftSize]),
        sum: viewOf(this.#output, [index * hopSize + fftSize], hopSize),
      };
    });
  }

  createChannel(rule: FrameRule): FilterChannel {
    return {
      rule,
      input: new Float32Array(this.#fftSize),
      output: new Float32Array(this.#fftSize),
      filled: 0,
      unchanged: this.#overlap,
    };
  }

  /** Filters samples `start` to `end`. `output` may be `input`. */
  run(channel: FilterChannel, input: Float32Array, output: Float32Array, start: number, end: number): void {
    const hopSize = this.#hopSize;
    while (start < end) {
      const { filled } = channel;
      const length = Math.min(end - start, this.#batches.length * hopSize - filled);
      if (filled + length < hopSize) {
        copyFiniteSamples(channel.input, this.#fftSize - hopSize + filled, input, start, length);
        copySamples(output, start, channel.output, filled, length);
      } else {
        this.#runFrames(channel, input, output, start, length);
      }
      channel.filled = (filled + length) % hopSize;
      start += length;
    }
  }

  #runFrames(
    channel: FilterChannel,
    input: Float32Array,
    output: Float32Array,
    start: number,
    length: number,
  ) {
    const backend = this.#backend;
    const fftSize = this.#fftSize;
    const hopSize = this.#hopSize;
    const { filled, rule } = channel;
    const count = Math.floor((filled + length) / hopSize);
    const batch = this.#batches[count - 1];

    let signal = hostArray(backend, this.#input);
    signal.set(channel.input);
    copyFiniteSamples(signal, fftSize - hopSize + filled, input, start, length);
    backend.rfft(batch.spectrum, batch.inputFrames, this.#analysis);
    rule.editSpectrum?.(batch.spectrum);
    backend.binary("hypot", batch.magnitudes, batch.spectrum.real, batch.spectrum.imag);
    if (rule.needsPhases) backend.binary("atan2", batch.phases, batch.spectrum.imag, batch.spectrum.real);
    const bypassed = rule.bypassed();
    for (let frame = 0; frame < count; frame++) this.#applyRule(rule, batch, frame, bypassed);
    backend.irfft(batch.outputFrames, batch.spectrum, this.#synthesis, batch.magnitudes);

    let sum = hostArray(backend, this.#output);
    sum.set(channel.output);
    sum.fill(0, fftSize, fftSize + count * hopSize);
    backend.overlapAdd(batch.sum, batch.outputFrames, hopSize);
    sum = hostArray(backend, this.#output);
    signal = hostArray(backend, this.#input);
    for (let frame = 0; frame < count; frame++) {
      channel.unchanged = bypassed ? Math.min(channel.unchanged + 1, this.#overlap) : 0;
      // A hop that only unchanged frames cover is the input, so spare it the FFT's rounding.
      if (channel.unchanged < this.#overlap) continue;
      copySamples(sum, (frame + 1) * hopSize, signal, frame * hopSize, hopSize);
    }
    copySamples(output, start, sum, filled, length);
    copySamples(channel.output, 0, sum, count * hopSize, fftSize);
    copySamples(channel.input, 0, signal, count * hopSize, fftSize);
  }

  #applyRule(rule: FrameRule, batch: Batch, frame: number, bypassed: boolean): void {
    const backend = this.#backend;
    const bins = this.#magnitudes.length;
    copySamples(this.#magnitudes, 0, hostArray(backend, batch.magnitudes), frame * bins, bins);
    if (rule.needsPhases) copySamples(this.#phases, 0, hostArray(backend, batch.phases), frame * bins, bins);
    const enhanced = rule.apply(this.#magnitudes, this.#phases);
    if (enhanced?.length !== bins) {
      throw new RangeError(
        `processSpectralFrame must return ${bins} magnitudes, but gave ${enhanced?.length}.`,
      );
    }
    if (!bypassed) hostArray(backend, batch.magnitudes).set(enhanced, frame * bins);
  }
}
