import { AudioEnhancerBase, type FrameContext } from "./audio-enhancer-base.ts";
import { gainFloor } from "./gain-floor.ts";
import { logAmplitudeGain } from "./log-amplitude-gain.ts";
import { NoiseTracker } from "./noise-tracker.ts";

interface OmLsaState {
  readonly tracker: NoiseTracker;
  readonly speech: Float64Array;
}

/** The default: a log-spectral-amplitude estimator with noise tracking. It needs no noise sample. */
export class OmLsaEnhancer extends AudioEnhancerBase<OmLsaState> {
  protected override readonly needsPhases: boolean = false;

  protected override createState(): OmLsaState {
    const tracker = new NoiseTracker(this);
    return { tracker, speech: new Float64Array(tracker.noise.length) };
  }

  protected processSpectralFrame(
    magnitudes: Float32Array,
    _phases: Float32Array,
    { state: { tracker, speech }, noiseProfile }: FrameContext<OmLsaState>,
  ): Float32Array {
    tracker.update(magnitudes, noiseProfile);
    const { power, noise } = tracker;
    const floor = gainFloor(this.enhancementStrength);
    for (let bin = 0; bin < magnitudes.length; bin++) {
      const expected = 0.98 * speech[bin] + 0.02 * Math.max(power[bin] - noise[bin], 0);
      const gain = logAmplitudeGain(expected / (expected + noise[bin]), power[bin] / noise[bin]);
      speech[bin] = gain * gain * power[bin];
      magnitudes[bin] *= Math.max(gain, floor);
    }
    return magnitudes;
  }
}
