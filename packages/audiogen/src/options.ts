import type { Audio } from "@melisma/audio";
import type { Module, Optimizer } from "@melisma/layers";
import type { Backend, Tensor } from "@melisma/tensor";
import type { GenerationSettings, Sampling } from "./settings.ts";

export type AudioGenModelSize = "small" | "medium" | "large";

/** What can be chosen for any model, new or loaded. Unless given, each is as the model's file has it. */
export interface AudioGenSettings extends Partial<GenerationSettings> {
  /** By default WebAssembly SIMD, or plain TypeScript where that is missing. */
  readonly backend?: Backend;
  /** Of generated sound, which is resampled if the codec has another. */
  readonly sampleRate?: number;
  /** Of generated sound. A stereo model is mixed down to 1, and a mono model is widened to 2. */
  readonly channels?: 1 | 2;
  /** Calls without a seed draw theirs from this one. By default they are random. */
  readonly seed?: number;
  /** For `train` and `updateParameters`. By default Adam at a rate of 0.001, or a tenth of that once loaded. */
  readonly optimizer?: (network: Module) => Optimizer;
  /** Of logits [tokens, codebookSize] against int32 [tokens]. By default the cross-entropy. */
  readonly lossFunction?: (logits: Tensor, expected: Tensor) => Tensor;
}

/** What every call that makes sound takes. */
export interface CallOptions extends Partial<Sampling> {
  /** What to lean away from. It needs a `guidanceScale` above 1. */
  readonly negativePrompt?: string;
  /** A whole number. The same seed on the same back end gives the same sound. */
  readonly seed?: number;
  /** Has no effect: the language model takes one step for each frame. */
  readonly numInferenceSteps?: number;
  readonly signal?: AbortSignal;
  /** From 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
  /** By default `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

export interface GenerateOptions extends CallOptions {
  /** By default the model's, which is 5 unless set; and 10 for music. */
  readonly durationSeconds?: number;
}

export interface ContinueOptions extends CallOptions {
  /** What the new sound should be. Without one, the model goes by the recording alone. */
  readonly prompt?: string;
  /** Default 5. */
  readonly extensionSeconds?: number;
}

export interface InpaintOptions extends CallOptions {
  /** What the new sound should be. Without one, the model goes by the recording alone. */
  readonly prompt?: string;
  /** How many fills to try for each span. The one that leads best into what follows is kept. Default 4. */
  readonly candidates?: number;
}

export interface GeneratedAudio extends Audio {
  /** Pass it back to get the same sound again. */
  readonly seed: number;
  /** Words of the prompts that a model with a small vocabulary could not use. */
  readonly ignoredWords: readonly string[];
}

export interface DefaultOptions extends Sampling {
  readonly durationSeconds: number;
}
