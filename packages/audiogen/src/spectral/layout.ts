// What a frame of the spectral codec holds. Model files depend on every number here.

export const SAMPLE_RATE = 16_000;
export const HOP = 320;
export const WINDOW = 640;
/** 25 Hz apart. */
export const BINS: number = WINDOW / 2 + 1;

/** Parts of a frame, 5 ms each, whose relative levels keep a click sharp. */
export const SLICES = 4;
/** Overlapping bands of the spectral envelope. */
export const BANDS = 32;
/** Cells of the fine structure: one bin each up to 2 kHz, two up to 4 kHz, and four up to 7 kHz. */
export const CELLS = 150;

/** Where each part of a frame's vector starts. All but the fine structure are in natural logarithms of amplitude. */
export const LOUDNESS = 0;
export const ATTACK = 1;
export const ENVELOPE: number = ATTACK + SLICES;
export const FINE: number = ENVELOPE + BANDS;
export const FRAME_SIZE: number = FINE + CELLS;

/** A wrong loudness is wrong in every band, so it counts for more than a wrong slice. */
export const LOUDNESS_WEIGHT = 2;
/** Power per bin, where white noise of unit variance has 1. It is that of 16-bit rounding. */
export const POWER_FLOOR = 1e-10;
/** The sum of the squared Hann window. */
export const WINDOW_POWER: number = (3 * WINDOW) / 8;
/** How far below the frame a slice may lie: 26 dB. */
const DEEPEST_SLICE = -3;

/** The range of a frame's vector that each codebook quantises, after those before it. */
export const CODEBOOK_RANGES: readonly (readonly [number, number])[] = [
  [LOUDNESS, ENVELOPE],
  [ENVELOPE, FINE],
  [FINE, FRAME_SIZE],
  [ENVELOPE, FINE],
  [FINE, FRAME_SIZE],
  [ENVELOPE, FINE + 40],
];

export const CELL_OF_BIN: Int32Array = Int32Array.from({ length: BINS }, (_, bin) =>
  bin < 80 ? bin : bin < 160 ? 40 + (bin >> 1) : Math.min(CELLS - 1, 80 + (bin >> 2)),
);

/** Bands are 80 Hz apart at the bottom and 400 Hz at the top. */
const KNEE_BINS = 70;
/** 7 kHz. What lies higher says more of a resampler than of the sound, so the last band stands for it. */
export const TOP_BIN = 280;
/** From 400 Hz up, a band reaches at least 250 Hz to each side, so that harmonics are left to the fine structure. */
const LEAST_REACH = 10;

const SPREAD = Math.log1p(TOP_BIN / KNEE_BINS) / (BANDS - 1);
const places = Float32Array.from({ length: BINS }, (_, bin) =>
  Math.min(BANDS - 1.001, Math.log1p(bin / KNEE_BINS) / SPREAD),
);
const BAND_BELOW = Int32Array.from(places, Math.floor);
const SHARE_ABOVE = places.map((place) => place % 1);

const TRIANGLES = Array.from({ length: BANDS }, (_, band) => {
  const centre = KNEE_BINS * Math.expm1(band * SPREAD);
  const reach = Math.max((centre + KNEE_BINS) * SPREAD, Math.min(LEAST_REACH, 0.6 * centre));
  const first = Math.max(0, Math.ceil(centre - reach));
  const weights = new Float32Array(Math.floor(centre + reach) + 1 - first).map(
    (_weight, i) => 1 - Math.abs(first + i - centre) / reach,
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  return { first, weights: weights.map((weight) => weight / total) };
});

/** The mean of `bins` under each triangular band. */
export function toBands(bins: Float32Array, bands: Float32Array): void {
  for (let band = 0; band < BANDS; band++) {
    const { first, weights } = TRIANGLES[band];
    let mean = 0;
    for (let i = 0; i < weights.length; i++) mean += weights[i] * bins[first + i];
    bands[band] = mean;
  }
}

/** Straight lines between the bands' values. */
export function toBins(bands: Float32Array, bins: Float32Array): void {
  for (let bin = 0; bin < BINS; bin++) {
    const below = bands[BAND_BELOW[bin]];
    bins[bin] = below + (bands[BAND_BELOW[bin] + 1] - below) * SHARE_ABOVE[bin];
  }
}

/**
 * For each slice, its level less that of the window around its frame. Levels are of the first difference, as a
 * slice is too short to measure low frequencies.
 */
export function sliceLevels(samples: Float32Array, frames: number): Float32Array {
  const length = HOP / SLICES;
  const powers = new Float32Array(frames * SLICES);
  for (let i = 1; i < Math.min(samples.length, frames * HOP); i++) {
    powers[Math.floor(i / length)] += (samples[i] - samples[i - 1]) ** 2 / length;
  }
  const weights = Array.from(
    { length: 2 * SLICES },
    (_, i) => Math.sin((Math.PI * (i + 0.5)) / (2 * SLICES)) ** 4 / ((3 * SLICES) / 4),
  );
  const levels = new Float32Array(powers.length);
  for (let frame = 0; frame < frames; frame++) {
    const first = frame * SLICES;
    let around = POWER_FLOOR;
    for (let i = 0; i < weights.length; i++) around += weights[i] * (powers[first - SLICES / 2 + i] ?? 0);
    for (let slice = first; slice < first + SLICES; slice++) {
      levels[slice] = Math.max(DEEPEST_SLICE, Math.log((powers[slice] + POWER_FLOOR) / around) / 2);
    }
  }
  return levels;
}
