import { type ComputeOptions, magnitudeSpectrogram } from "@melisma/dsp";
import {
  ATTACK,
  BANDS,
  BINS,
  CELL_OF_BIN,
  CELLS,
  ENVELOPE,
  FINE,
  FRAME_SIZE,
  HOP,
  LOUDNESS,
  LOUDNESS_WEIGHT,
  POWER_FLOOR,
  SLICES,
  sliceLevels,
  TOP_BIN,
  toBands,
  toBins,
  WINDOW,
  WINDOW_POWER,
} from "./layout.ts";

/** Frames under 6 dB above the floor are silence, and their vectors are zero. */
const AUDIBLE = 0.7;
/** Fine structure counts fully within this ratio of power to the strongest band, and less below. */
const PROMINENT = 100;
/** Correlations of fine structure from frame to frame. */
const CHANCE_LIKENESS = 0.1;
const TONAL_LIKENESS = 0.3;

const CELL_WIDTHS = new Float32Array(CELLS);
for (const cell of CELL_OF_BIN.subarray(0, TOP_BIN)) CELL_WIDTHS[cell]++;
/** The mean magnitude of a cell of noise with unit power, so that noise has no fine structure on average. */
const NOISE_MEANS = CELL_WIDTHS.map((width) => 1 - 0.11 / Math.sqrt(width));

/**
 * The fine structure of noise is chance, and would use up the codebooks. Unlike harmonics it is new in every frame,
 * so each frame keeps its own only as far as it resembles a neighbour's.
 */
function dropPassingDetail(vectors: Float32Array, frames: number): void {
  const product = (one: number, other: number): number => {
    let sum = 0;
    for (let i = FINE; i < FRAME_SIZE; i++)
      sum += vectors[one * FRAME_SIZE + i] * vectors[other * FRAME_SIZE + i];
    return sum;
  };
  const norms = new Float32Array(frames).map((_, frame) => Math.sqrt(product(frame, frame)) + 1e-6);
  const likeNext = norms.map((norm, frame) =>
    frame + 1 < frames ? product(frame, frame + 1) / (norm * norms[frame + 1]) : 0,
  );
  for (let frame = 0; frame < frames; frame++) {
    const likeness = (likeNext[frame] + (likeNext[frame - 1] ?? 0)) / 2;
    const kept = Math.min(1, Math.max(0, (likeness - CHANCE_LIKENESS) / (TONAL_LIKENESS - CHANCE_LIKENESS)));
    for (let i = FINE; i < FRAME_SIZE; i++) vectors[frame * FRAME_SIZE + i] *= kept;
  }
}

/** The vectors [frames, FRAME_SIZE] of `ceil(samples.length / HOP)` frames. */
export async function analyse(samples: Float32Array, options: ComputeOptions): Promise<Float32Array> {
  const frames = Math.ceil(samples.length / HOP);
  const padded = new Float32Array(frames * HOP);
  padded.set(samples);
  const settings = { nFft: WINDOW, hopLength: HOP, padding: "same", power: 2 } as const;
  const { data } = await magnitudeSpectrogram(padded, settings, options);
  const slices = sliceLevels(padded, frames);

  const vectors = new Float32Array(frames * FRAME_SIZE);
  const bands = new Float32Array(BANDS);
  const smooth = new Float32Array(BINS);
  for (let frame = 0; frame < frames; frame++) {
    const vector = vectors.subarray(frame * FRAME_SIZE, (frame + 1) * FRAME_SIZE);
    // In units of the floor.
    const power = data.subarray(frame * BINS, (frame + 1) * BINS);
    for (let bin = 0; bin < BINS; bin++) power[bin] = power[bin] / (WINDOW_POWER * POWER_FLOOR) + 1;
    toBands(power, bands);

    // The fourth root of power is close to how loud a band sounds.
    let roots = 0;
    let strongest = 0;
    for (const band of bands) {
      roots += Math.sqrt(Math.sqrt(band));
      strongest = Math.max(strongest, band);
    }
    const loudness = 2 * Math.log(roots / BANDS);
    if (!(loudness > AUDIBLE)) continue;
    vector[LOUDNESS] = loudness * LOUDNESS_WEIGHT;
    vector.set(slices.subarray(frame * SLICES, (frame + 1) * SLICES), ATTACK);
    for (let band = 0; band < BANDS; band++) vector[ENVELOPE + band] = Math.log(bands[band]) / 2 - loudness;

    toBins(bands, smooth);
    for (let bin = 0; bin < TOP_BIN; bin++) vector[FINE + CELL_OF_BIN[bin]] += power[bin] / smooth[bin];
    for (let bin = 0, cell = 0; cell < CELLS; bin += CELL_WIDTHS[cell++]) {
      const weight = Math.min(1, Math.sqrt(Math.sqrt((PROMINENT * smooth[bin]) / strongest)));
      vector[FINE + cell] = weight * (Math.sqrt(vector[FINE + cell] / CELL_WIDTHS[cell]) - NOISE_MEANS[cell]);
    }
  }
  dropPassingDetail(vectors, frames);
  return vectors;
}
