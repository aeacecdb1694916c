import { type Backend, Workspace } from "@melisma/tensor/backend";
import { checkChannelCount, commonLength, type Framing } from "./options.ts";
import { type FilterChannel, type FrameRule, SpectralFilter } from "./spectral-filter.ts";

/** Live enhancement: synchronous, for blocks of any size, and without allocating. */
export interface EnhancerStream extends Disposable {
  readonly numChannels: number;
  /** The output is that of `enhance`, this many samples late. */
  readonly latencySamples: number;
  /** Fills `output`, which has the shape of `input` and may be the same arrays. */
  process(input: readonly Float32Array[], output: readonly Float32Array[]): void;
  /** Forgets all that was heard. */
  reset(): void;
}

/** The length of a block, after checking that the output has its shape. */
export function blockLength(
  input: readonly Float32Array[],
  output: readonly Float32Array[],
  numChannels: number,
): number {
  const length = commonLength("the input", input, numChannels);
  if (commonLength("the output", output, numChannels) === length) return length;
  throw new RangeError(`The output must have the input's ${length} samples, but has ${output[0].length}.`);
}

export class SpectralStream implements EnhancerStream {
  readonly numChannels: number;
  readonly latencySamples: number;
  readonly #workspace: Workspace;
  readonly #filter: SpectralFilter;
  readonly #createRule: (channel: number) => FrameRule;
  #channels: FilterChannel[] = [];
  #disposed = false;

  constructor(
    backend: Backend,
    framing: Framing,
    numChannels: number,
    createRule: (channel: number) => FrameRule,
  ) {
    this.numChannels = checkChannelCount(numChannels);
    this.latencySamples = framing.fftSize;
    this.#workspace = new Workspace(backend);
    this.#filter = new SpectralFilter(this.#workspace, framing);
    this.#createRule = createRule;
    this.reset();
  }

  process(input: readonly Float32Array[], output: readonly Float32Array[]): void {
    if (this.#disposed) throw new Error("This stream was disposed: create another.");
    const length = blockLength(input, output, this.numChannels);
    for (let channel = 0; channel < this.numChannels; channel++) {
      this.#filter.run(this.#channels[channel], input[channel], output[channel], 0, length);
    }
  }

  reset(): void {
    if (this.#disposed) return;
    for (const { rule } of this.#channels) rule.release?.();
    this.#channels = Array.from({ length: this.numChannels }, (_, channel) =>
      this.#filter.createChannel(this.#createRule(channel)),
    );
  }

  [Symbol.dispose](): void {
    this.#disposed = true;
    for (const { rule } of this.#channels.splice(0)) rule.release?.();
    this.#workspace[Symbol.dispose]();
  }
}
