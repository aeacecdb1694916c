// A voiced frame's log mel is a smooth envelope plus a ripple whose spacing is the pitch. A small network
// that has to learn the ripple of every pitch averages it away, so the ripple is looked up instead.
import { type MelConfig, melFilters } from "@melisma/dsp";
import { Linear, Module, Parameter } from "@melisma/layers";
import { embedding, scope, type Tensor, tensor } from "@melisma/tensor";
import type { Tacotron2Config } from "./config.ts";

export const LOWEST_HZ = 40;
export const BINS_PER_OCTAVE = 120;
/** Up to 761 Hz, in steps of a tenth of a semitone. */
export const PITCH_BINS = 512;
/** The level between harmonics, against their mean. */
const VALLEY = 0.08;

export function pitchBin(hz: number): number {
  return Math.max(0, Math.min(PITCH_BINS - 1, Math.round(BINS_PER_OCTAVE * Math.log2(hz / LOWEST_HZ))));
}

/** The magnitude response of a Hann window, at a distance in units of one over its length. */
function hannResponse(distance: number): number {
  const x = Math.abs(distance) + 1e-7;
  return Math.abs(Math.sin(Math.PI * x) / (Math.PI * x * (1 - x * x)));
}

/** [PITCH_BINS, nMels]: the log mel of equal harmonics of each pitch, less that of a flat spectrum. */
function rippleTable(mel: MelConfig): Float32Array {
  const { weights, nMels, bins } = melFilters(mel);
  const resolutionHz = mel.sampleRate / mel.windowLength;
  const table = new Float32Array(PITCH_BINS * nMels);
  for (let row = 0; row < PITCH_BINS; row++) {
    const pitch = LOWEST_HZ * 2 ** (row / BINS_PER_OCTAVE);
    const comb = new Float64Array(bins).map((_, bin) => {
      const hz = (bin * mel.sampleRate) / mel.nFft;
      const below = Math.floor(hz / pitch) * pitch;
      const lower = below > 0 ? hannResponse((hz - below) / resolutionHz) : 0;
      return (
        (Math.hypot(lower, hannResponse((below + pitch - hz) / resolutionHz)) * pitch) / (2 * resolutionHz)
      );
    });
    for (let band = 0; band < nMels; band++) {
      let sum = 0;
      let area = 1e-12;
      for (let bin = 0; bin < bins; bin++) {
        sum += weights[band * bins + bin] * comb[bin];
        area += weights[band * bins + bin];
      }
      table[row * nMels + band] = Math.log((sum / area + VALLEY) / (1 + VALLEY));
    }
  }
  return table;
}

/** Predicts how deep the ripple is in each band, and whether the frame is voiced. */
export class HarmonicSource extends Module {
  readonly table: Parameter;
  readonly depthLayer: Linear;
  readonly voicingLayer: Linear;

  constructor({ mel, melDeviation, decoderDim, encoderDim, numMelsPerFrame }: Tacotron2Config) {
    super();
    this.table = new Parameter(
      [PITCH_BINS, mel.nMels],
      (shape, { backend, dtype }) => tensor(rippleTable(mel), { backend, dtype, shape }).div(melDeviation),
      { buffer: true },
    );
    this.depthLayer = new Linear(decoderDim + encoderDim, numMelsPerFrame * mel.nMels);
    this.voicingLayer = new Linear(decoderDim + encoderDim, numMelsPerFrame);
  }

  /** int32 [..., numMelsPerFrame] → [..., groupSize] */
  ripple(pitchBins: Tensor): Tensor {
    return scope(() => embedding(pitchBins, this.table.value).flatten(-2));
  }

  forward(features: Tensor, ripple: Tensor): { harmonics: Tensor; voicing: Tensor } {
    return scope(() => ({
      harmonics: this.depthLayer.forward(features).sigmoid().mul(ripple.mul(1.5)),
      voicing: this.voicingLayer.forward(features),
    }));
  }
}
