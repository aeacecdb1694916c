// What the page and the worker say to each other, and the limits that both state.
import type { Audio } from "@melisma/audio";

export const BACKEND_NAMES = ["wasm", "wasm-threads", "webgpu", "cpu"] as const;
export type BackendName = (typeof BACKEND_NAMES)[number];

export const LIMITS = {
  textCharacters: 5000,
  denoiseMinutes: 5,
  detectMinutes: 60,
  /** Over all channels: 240 MB as float32. */
  samples: 60_000_000,
} as const;

export interface Progress {
  readonly label: string;
  /** From 0 to 1, where it is known. */
  readonly fraction?: number;
}

/** A job's line to the page. `Update` is what it streams before its result. */
export interface JobContext<Update = never> {
  readonly signal: AbortSignal;
  progress(label: string, fraction?: number): void;
  warn(message: string): void;
  update(update: Update): void;
}

export type ToWorker =
  { readonly type: "run"; readonly job: string; readonly request: unknown } | { readonly type: "cancel" };

export type FromWorker =
  | { readonly type: "progress"; readonly progress: Progress }
  | { readonly type: "warning"; readonly message: string }
  | { readonly type: "update"; readonly update: unknown }
  | { readonly type: "result"; readonly result: unknown }
  | { readonly type: "failure"; readonly message: string; readonly code: FailureCode };

/**
 * - `input`: the user can mend it
 * - `foreign-format`: only the browser's own decoders may read this file
 * - `unknown-prompt`: the sound model knows none of these words
 * - `fault`: anything else, after which the worker is not used again
 */
export type FailureCode = "input" | "foreign-format" | "unknown-prompt" | "fault" | "cancelled";

export class Failure extends Error {
  readonly code: FailureCode;

  constructor(message: string, code: FailureCode = "input") {
    super(message);
    this.code = code;
  }
}

export function tooLong(name: string, minutes: number): Failure {
  return new Failure(
    `${name} is longer than ${minutes} minutes, the most that this page takes. Cut it shorter, or use the command line, which takes any length.`,
  );
}

export interface Tick {
  /** From 0, at the left or the bottom, to 1. */
  readonly position: number;
  readonly label: string;
}

/** A spectrogram, ready to draw. */
export interface Picture {
  readonly image: ImageData;
  readonly frequencyTicks: readonly Tick[];
  /** The level of the brightest colour. */
  readonly topDb: number;
}

/** Sound that the page can play, draw and save. */
export interface Rendition {
  readonly audio: Audio;
  readonly picture: Picture;
  readonly wav: Blob;
}
