import { AudioEnhancerBase, type FrameContext } from "./audio-enhancer-base.ts";
import { gainFloor } from "./gain-floor.ts";
import { NoiseTracker, retention } from "./noise-tracker.ts";

interface WienerState {
  readonly tracker: NoiseTracker;
  /** [bins] The speech power that the previous frame was found to have. */
  readonly speech: Float64Array;
}

/** The Wiener gain, with the decision-directed signal-to-noise ratio of Ephraim and Malah (1984). */
export class WienerEnhancer extends AudioEnhancerBase<WienerState> {
  protected override readonly needsPhases: boolean = false;
  readonly #keep = retention(this, 0.2);

  protected override createState(): WienerState {
    const tracker = new NoiseTracker(this);
    return { tracker, speech: new Float64Array(tracker.noise.length) };
  }

  protected processSpectralFrame(
    magnitudes: Float32Array,
    _phases: Float32Array,
    { state: { tracker, speech }, noiseProfile }: FrameContext<WienerState>,
  ): Float32Array {
    tracker.update(magnitudes, noiseProfile);
    const { power, noise } = tracker;
    const keep = this.#keep;
    const floor = gainFloor(this.enhancementStrength);
    for (let bin = 0; bin < magnitudes.length; bin++) {
      const expected = keep * speech[bin] + (1 - keep) * Math.max(power[bin] - noise[bin], 0);
      const gain = expected / (expected + noise[bin]);
      speech[bin] = gain * gain * power[bin];
      magnitudes[bin] *= Math.max(gain, floor);
    }
    return magnitudes;
  }
}
