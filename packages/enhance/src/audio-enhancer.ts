import type { Audio } from "@melisma/audio";
import type { RunOptions } from "./options.ts";

/** Blocks of one recording, in order, all with the same rate and channel count. */
export type AudioBlocks = AsyncIterable<Audio> | Iterable<Audio>;

/** What every enhancer offers, whether it computes at once or waits for a model. */
export interface AudioEnhancer extends Disposable {
  readonly sampleRate: number;
  /** How far live output lags behind the input. */
  readonly latencySamples: number;
  /** From 0, which returns the input, to 1. It may be changed while audio is running. */
  enhancementStrength: number;
  /** The result has the rate, length, channels and timing of `audio`. */
  enhance(audio: Audio, options?: RunOptions): Promise<Audio>;
  /** As `enhance`, in constant memory. Each block is answered as soon as it arrives, less the latency. */
  enhanceBlocks(blocks: AudioBlocks, options?: Pick<RunOptions, "signal">): AsyncGenerator<Audio, void>;
}

/** A running enhancement that turns each block into one of the same length, a fixed time late. */
export interface BlockProcessor extends Disposable {
  readonly latencySamples: number;
  process(input: readonly Float32Array[], output: readonly Float32Array[]): void | Promise<void>;
}
