// Quantised spectra are smoother than real ones, and Griffin-Lim alone turns smooth noise into a warble. So only
// the peaks are given phases that way; the rest filters fresh noise, which brings its own roughness.
import { type ComputeOptions, griffinLim, istft, stft } from "@melisma/dsp";
import { Random } from "@melisma/tensor";
import {
  ATTACK,
  BANDS,
  BINS,
  CELL_OF_BIN,
  ENVELOPE,
  FINE,
  FRAME_SIZE,
  HOP,
  LOUDNESS,
  LOUDNESS_WEIGHT,
  POWER_FLOOR,
  SLICES,
  sliceLevels,
  toBands,
  toBins,
  WINDOW,
  WINDOW_POWER,
} from "./layout.ts";

/** Quantising flattens harmonics and attacks, so both are raised to these powers. */
const PEAK_EMPHASIS = 1.6;
const ATTACK_EMPHASIS = 1.3;
/** A bin is noise, or wholly a tone, at these ratios of power to the envelope. Those below 200 Hz are always tones. */
const NOISE_RATIO = 1.2;
const TONE_RATIO = 3;
const BASS_BINS = 8;
/** How far a frame's shape moves towards that of each equally loud neighbour. */
const STEADYING = 0.2;
const FIT_ROUNDS = 2;
const PHASE_ITERATIONS = 24;

/** Phases need more overlap than the codec's frames have, so each frame is two here. */
const SETTINGS = { nFft: WINDOW, hopLength: HOP / 2, padding: "same" } as const;

/** Of power, above 7.5 kHz: that of a good resampler, as in any recording at this rate. */
const ROLL_OFF = Float32Array.from({ length: BINS }, (_, bin) =>
  Math.exp(-((Math.max(0, bin - 295) / 10.3) ** 4)),
);

const CEILING = 0.98;

interface Spectra {
  /** Magnitudes [frames, BINS] of what is steady. */
  readonly tones: Float32Array;
  /** Gains [frames, BINS] for white noise of unit variance. */
  readonly noise: Float32Array;
}

/** Scales `power` smoothly until its bands have the powers `target`. */
function fitBands(power: Float32Array, target: Float32Array): void {
  const bands = new Float32Array(BANDS);
  const gains = new Float32Array(BINS);
  for (let round = 0; round < FIT_ROUNDS; round++) {
    toBands(power, bands);
    for (let band = 0; band < BANDS; band++) bands[band] = Math.log(target[band] / bands[band]);
    toBins(bands, gains);
    for (let bin = 0; bin < BINS; bin++) power[bin] *= Math.exp(gains[bin]);
  }
}

function spectraOf(vectors: Float32Array, frames: number): Spectra {
  const tones = new Float32Array(frames * BINS);
  const noise = new Float32Array(frames * BINS);
  const bands = new Float32Array(BANDS);
  const power = new Float32Array(BINS);
  const ratios = new Float32Array(BINS);
  for (let frame = 0; frame < frames; frame++) {
    const vector = vectors.subarray(frame * FRAME_SIZE, (frame + 1) * FRAME_SIZE);
    const loudness = vector[LOUDNESS] / LOUDNESS_WEIGHT;
    if (loudness <= 0) continue;
    for (let band = 0; band < BANDS; band++) bands[band] = Math.exp(2 * (loudness + vector[ENVELOPE + band]));
    toBins(bands, power);
    for (let bin = 0; bin < BINS; bin++) {
      ratios[bin] = Math.max(0.05, 1 + vector[FINE + CELL_OF_BIN[bin]] / 0.9) ** (2 * PEAK_EMPHASIS);
      power[bin] *= ratios[bin];
    }
    fitBands(power, bands);
    for (let bin = 0; bin < BINS; bin++) power[bin] *= ROLL_OFF[bin];
    for (let bin = 0; bin < BINS; bin++) {
      const peak = Math.max(ratios[bin - 1] ?? 0, ratios[bin], ratios[bin + 1] ?? 0);
      const tonal =
        bin < BASS_BINS ? 1 : Math.min(1, Math.max(0, (peak - NOISE_RATIO) / (TONE_RATIO - NOISE_RATIO)));
      tones[frame * BINS + bin] = Math.sqrt(tonal * power[bin] * POWER_FLOOR * WINDOW_POWER);
      noise[frame * BINS + bin] = Math.sqrt((1 - tonal) * power[bin] * POWER_FLOOR);
    }
  }
  return { tones, noise };
}

/** [frames, BINS] to [2 * frames, BINS]. */
function doubled(values: Float32Array): Float32Array {
  const frames = values.length / BINS;
  const result = new Float32Array(2 * values.length);
  for (let half = 0; half < 2 * frames; half++) {
    const own = (half >> 1) * BINS;
    const other = Math.min(frames - 1, Math.max(0, (half >> 1) + (half % 2 ? 1 : -1))) * BINS;
    for (let bin = 0; bin < BINS; bin++) {
      result[half * BINS + bin] = 0.75 * values[own + bin] + 0.25 * values[other + bin];
    }
  }
  return result;
}

async function filteredNoise(
  gains: Float32Array,
  seed: number,
  options: ComputeOptions,
): Promise<Float32Array> {
  const random = new Random(seed);
  const white = new Float32Array(((gains.length / BINS) * HOP) / 2).map(
    () => (random.next() - 0.5) * Math.sqrt(12),
  );
  const spectrum = await stft(white, SETTINGS, options);
  for (let i = 0; i < gains.length; i++) {
    spectrum.real[i] *= gains[i];
    spectrum.imag[i] *= gains[i];
  }
  return await istft(spectrum, SETTINGS, options);
}

/** Moves the energy above about 400 Hz into the slices where it was, which undoes the windows' smearing. */
function sharpenAttacks(samples: Float32Array, vectors: Float32Array, frames: number): void {
  const found = sliceLevels(samples, frames);
  const gains = found.map((level, slice) => {
    const wanted = vectors[Math.floor(slice / SLICES) * FRAME_SIZE + ATTACK + (slice % SLICES)];
    return Math.exp(Math.min(1.5, ATTACK_EMPHASIS * wanted - level));
  });
  const reach = 14;
  const weights = Array.from(
    { length: 2 * reach + 1 },
    (_, i) => Math.sin((Math.PI * (i + 1)) / (2 * reach + 2)) ** 2 / (reach + 1),
  );
  const original = samples.slice();
  for (let i = reach; i < samples.length - reach; i++) {
    let low = 0;
    for (let tap = 0; tap < weights.length; tap++) low += weights[tap] * original[i - reach + tap];
    const place = Math.max(0, (i * SLICES) / HOP - 0.5);
    const slice = Math.floor(place);
    const gain = gains[slice] + (place - slice) * ((gains[slice + 1] ?? gains[slice]) - gains[slice]);
    samples[i] = low + gain * (original[i] - low);
  }
}

/** New phases make new peaks. This turns the level down around those that would clip, too slowly to distort. */
function limit(samples: Float32Array): void {
  const allowed = new Float32Array(samples.length / HOP).fill(1);
  for (let i = 0; i < samples.length; i++) {
    const frame = Math.floor(i / HOP);
    allowed[frame] = Math.min(allowed[frame], CEILING / Math.abs(samples[i]));
  }
  for (const [frame, own] of allowed.entries()) {
    const [start, end] = [-1, 1].map((side) => Math.min(own, allowed[frame + side] ?? 1));
    for (let i = 0; i < HOP; i++) samples[frame * HOP + i] *= start + ((end - start) * i) / HOP;
  }
}

/** Averages each frame's shape with its neighbours' as far as their loudness agrees, which calms the tokens' flicker. */
function steadied(vectors: Float32Array, frames: number): Float32Array {
  const result = vectors.slice();
  for (let frame = 0; frame < frames; frame++) {
    const own = frame * FRAME_SIZE;
    for (const other of [own - FRAME_SIZE, own + FRAME_SIZE]) {
      if (!(vectors[other + LOUDNESS] > 0)) continue;
      const step = (vectors[other + LOUDNESS] - vectors[own + LOUDNESS]) / LOUDNESS_WEIGHT;
      const likeness = Math.exp(-((step / 0.4) ** 2));
      for (let i = ENVELOPE; i < FRAME_SIZE; i++) {
        result[own + i] += STEADYING * likeness * (vectors[other + i] - vectors[own + i]);
      }
    }
  }
  return result;
}

/** `HOP` samples for each of the vectors [frames, FRAME_SIZE]. */
export async function synthesise(
  vectors: Float32Array,
  seed: number,
  options: ComputeOptions,
): Promise<Float32Array> {
  const frames = vectors.length / FRAME_SIZE;
  const { tones, noise } = spectraOf(steadied(vectors, frames), frames);
  const samples = await griffinLim(
    { data: doubled(tones), frames: 2 * frames, bins: BINS, signalLength: frames * HOP },
    SETTINGS,
    { ...options, iterations: PHASE_ITERATIONS, seed },
  );
  const rest = await filteredNoise(doubled(noise), seed, options);
  for (let i = 0; i < samples.length; i++) samples[i] += rest[i];
  sharpenAttacks(samples, vectors, frames);
  limit(samples);
  return samples;
}
