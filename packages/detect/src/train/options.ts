import type { CheckpointStore } from "@melisma/layers";
import type { Backend } from "@melisma/tensor";
import type { SoundDetector } from "../detector.ts";
import type { Evaluation } from "./report.ts";
import type { ListeningSettings } from "./settings.ts";

export interface DetectorProgress {
  readonly stage: "reading" | "training";
  /** Of this stage, from 0 to 1. */
  readonly fraction: number;
  /** After a step that was followed by validation. */
  readonly validation?: Evaluation;
}

export interface TrainDetectorOptions extends ListeningSettings {
  /** A model to go on from. Its settings and labels are kept, and it is left as it is. */
  readonly from?: SoundDetector;
  /** Batches of 32 windows. Default: grows with the root of the number of examples. */
  readonly steps?: number;
  /** Ends training sooner if `steps` would take longer. The learning rate still runs its whole course. */
  readonly minutes?: number;
  /** The share of each label that is held out. Default 0.1. */
  readonly validationShare?: number;
  /** Channels of the first layer, a multiple of 4. Time grows with its square. Default 16. */
  readonly width?: number;
  /** Default 0. */
  readonly seed?: number;
  readonly backend?: Backend;
  readonly checkpoints?: CheckpointStore;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: DetectorProgress) => void;
  readonly onWarning?: (message: string) => void;
  /** Hears once of each recording that cannot be read, and training goes on. Without it, training fails. */
  readonly onError?: (name: string, error: unknown) => void;
}
