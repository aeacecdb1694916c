import { AudioEnhancerBase, type FrameContext } from "./audio-enhancer-base.ts";
import { gainFloor } from "./gain-floor.ts";
import { NoiseTracker } from "./noise-tracker.ts";

/**
 * Subtracts a multiple of the noise power from each bin (Berouti, Schwartz and Makhoul, 1979).
 * It is the simplest method, and leaves the most "musical" noise.
 */
export class SpectralSubtractionEnhancer extends AudioEnhancerBase<NoiseTracker> {
  protected override readonly needsPhases: boolean = false;

  protected override createState(): NoiseTracker {
    return new NoiseTracker(this);
  }

  protected processSpectralFrame(
    magnitudes: Float32Array,
    _phases: Float32Array,
    { state, noiseProfile }: FrameContext<NoiseTracker>,
  ): Float32Array {
    state.update(magnitudes, noiseProfile);
    const { power, noise } = state;
    const overSubtraction = 4 * this.enhancementStrength;
    const floor = gainFloor(this.enhancementStrength) ** 2;
    for (let bin = 0; bin < magnitudes.length; bin++) {
      magnitudes[bin] = Math.sqrt(Math.max(power[bin] - overSubtraction * noise[bin], floor * power[bin]));
    }
    return magnitudes;
  }
}
