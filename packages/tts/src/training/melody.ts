// The pitch of each mel frame, by Boersma's method (1993): peaks of the normalised autocorrelation, and the
// smoothest path through them. It shares the mel's frames, so each pitch belongs to the ripple in that frame.
import { type MelConfig, magnitudeSpectrogram } from "@melisma/dsp";
import { type Backend, scope, tensor } from "@melisma/tensor";
import { joinPoints } from "../acoustic/prosody.ts";

const LOWEST_HZ = 58;
const LAGS_PER_OCTAVE = 48;
/** Up to 520 Hz. */
const LAGS = 153;
/** Above this, harmonics are too blurred to help. */
const HIGHEST_HARMONIC_HZ = 2000;

const VOICING_THRESHOLD = 0.42;
/** Frames with less of the loudest frame's energy are silent. */
const SILENCE_THRESHOLD = 1e-3;
const OCTAVE_BONUS = 0.03;
const OCTAVE_JUMP_COST = 0.6;
const VOICING_CHANGE_COST = 0.2;

interface Candidate {
  /** Zero for unvoiced. */
  readonly hz: number;
  score: number;
  previous?: Candidate;
}

const hzAt = (lag: number): number => LOWEST_HZ * 2 ** (lag / LAGS_PER_OCTAVE);

/** [bins, LAGS + 1]: takes a power spectrum to its autocorrelation over the Hann window's, and to its energy. */
function autocorrelationBasis({ nFft, sampleRate, windowLength }: MelConfig): Float32Array {
  return new Float32Array((nFft / 2 + 1) * (LAGS + 1)).map((_, i) => {
    const hz = (Math.floor(i / (LAGS + 1)) * sampleRate) / nFft;
    const lag = i % (LAGS + 1);
    if (hz < LOWEST_HZ) return 0;
    if (lag === LAGS) return 1;
    const turn = (2 * Math.PI * sampleRate) / hzAt(lag) / windowLength;
    const window = (1 - turn / (2 * Math.PI)) * (2 / 3 + Math.cos(turn) / 3) + Math.sin(turn) / (2 * Math.PI);
    return hz > HIGHEST_HARMONIC_HZ ? 0 : Math.cos((2 * Math.PI * hz) / hzAt(lag)) / window;
  });
}

function candidatesOf(row: Float32Array, loudest: number): Candidate[] {
  const energy = row[LAGS];
  const found: Candidate[] = [{ hz: 0, score: VOICING_THRESHOLD }];
  for (let lag = 1; energy > SILENCE_THRESHOLD * loudest && lag < LAGS - 1; lag++) {
    const [before, peak, after] = [row[lag - 1], row[lag], row[lag + 1]];
    if (peak <= before || peak < after || peak < 0.2 * energy) continue;
    const exact = lag + (0.5 * (before - after)) / (before - 2 * peak + after);
    found.push({
      hz: hzAt(exact),
      score: Math.min(1, peak / energy) + (OCTAVE_BONUS * exact) / LAGS_PER_OCTAVE,
    });
  }
  return found;
}

function transitionCost(from: number, to: number): number {
  if (from && to) return OCTAVE_JUMP_COST * Math.abs(Math.log2(from / to));
  return from || to ? VOICING_CHANGE_COST : 0;
}

/** Gives a function from samples at the mel's rate to Hz for each frame, or 0 where it is unvoiced. */
export function pitchTracker(
  mel: MelConfig,
  backend: Backend,
): (samples: Float32Array) => Promise<Float32Array> {
  const basis = autocorrelationBasis(mel);
  const { nFft, hopLength, windowLength, padding, padMode } = mel;
  return async (samples) => {
    const framing = { nFft, hopLength, windowLength, padding, padMode };
    const { data, frames, bins } = await magnitudeSpectrogram(samples, framing, { backend });
    const rows = await scope(() =>
      tensor(data, { backend, shape: [frames, bins] })
        .square()
        .matmul(tensor(basis, { backend, shape: [bins, LAGS + 1] }))
        .data(),
    );
    let loudest = 0;
    for (let t = 0; t < frames; t++) loudest = Math.max(loudest, rows[t * (LAGS + 1) + LAGS]);
    let last: Candidate[] = [{ hz: 0, score: 0 }];
    for (let t = 0; t < frames; t++) {
      const candidates = candidatesOf(rows.subarray(t * (LAGS + 1)), loudest);
      for (const candidate of candidates) {
        const via = (from: Candidate) => from.score - transitionCost(from.hz, candidate.hz);
        candidate.previous = last.reduce((a, b) => (via(b) > via(a) ? b : a));
        candidate.score += via(candidate.previous);
      }
      last = candidates;
    }
    const pitch = new Float32Array(frames);
    let step: Candidate | undefined = last.reduce((a, b) => (b.score > a.score ? b : a));
    for (let t = frames - 1; step && t >= 0; t--, step = step.previous) pitch[t] = step.hz;
    return pitch;
  };
}

/** A pitch for every frame. Gaps are bridged, and so is what lies too far from the median to be right. */
export function continuousPitch(tracked: Float32Array, medianHz: number): Float32Array {
  const points = [...tracked.entries()].filter(([, hz]) => hz > 0.6 * medianHz && hz < 1.9 * medianHz);
  return joinPoints(points.length > 0 ? points : [[0, medianHz]], tracked.length);
}
