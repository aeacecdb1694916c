/** A recording: one array per channel, all of the same length, with samples in −1…1. */
export interface Audio {
  /** Samples per second, per channel. */
  readonly sampleRate: number;
  readonly channels: Float32Array[];
}
