// A forced aligner: one Gaussian for each third of each sound, trained on the recordings themselves by
// alternating Viterbi alignment and re-estimation, from a start at equal durations.
import type { Spectrogram } from "@melisma/dsp";
import { isSpoken, withoutStress } from "../text/symbols.ts";

const CEPSTRA = 13;
/** Cepstra and their slopes. */
const FEATURES = 2 * CEPSTRA;
const ITERATIONS = 9;
/** A few hundred utterances settle the model; more only take longer. */
const TRAINING_UTTERANCES = 300;
/** Each state is pulled toward the average of all speech as if by this many frames. */
const PRIOR_FRAMES = 3;
/** In log likelihood. Keeps the closure of a "p" or "t" from passing for a pause. */
const PAUSE_PENALTY = 20;
const SILENCE = 0;

export interface Transcribed {
  readonly symbols: readonly string[];
  readonly mel: Spectrogram;
}

export interface Alignment {
  /** Frames for each symbol. A pause goes to the first of the spaces and marks at its place. */
  readonly durations: Int32Array;
  /** Log likelihood per frame: far below the others' where the text is not what was said. */
  readonly score: number;
}

/** The states that an utterance passes through. Silences may be skipped. */
interface Chain {
  readonly states: readonly number[];
  readonly symbolOf: readonly number[];
}

function cepstralFeatures({ data, frames, bins }: Spectrogram): Float32Array {
  const basis = new Float32Array(CEPSTRA * bins).map((_, i) =>
    Math.cos((Math.PI * Math.floor(i / bins) * ((i % bins) + 0.5)) / bins),
  );
  const features = new Float32Array(frames * FEATURES);
  for (let t = 0; t < frames; t++) {
    for (let k = 0; k < CEPSTRA; k++) {
      let sum = 0;
      for (let bin = 0; bin < bins; bin++) sum += basis[k * bins + bin] * data[t * bins + bin];
      features[t * FEATURES + k] = sum / bins;
    }
  }
  for (let t = 0; t < frames; t++) {
    const before = Math.max(0, t - 1) * FEATURES;
    const after = Math.min(frames - 1, t + 1) * FEATURES;
    for (let k = 0; k < CEPSTRA; k++) {
      features[t * FEATURES + CEPSTRA + k] = features[after + k] - features[before + k];
    }
  }
  return features;
}

function chainOf(symbols: readonly string[], stateIds: Map<string, number>): Chain {
  const states: number[] = [];
  const symbolOf: number[] = [];
  for (const [index, symbol] of symbols.entries()) {
    const unit = symbol === "AH0" ? symbol : withoutStress(symbol);
    // A letter may be all but silent, so it gets fewer states than a phoneme.
    const parts = !isSpoken(symbol) ? [] : /^[a-z]/.test(symbol) ? [0, 1] : [0, 1, 2];
    for (const part of parts) {
      const name = `${unit} ${part}`;
      if (!stateIds.has(name)) stateIds.set(name, stateIds.size + 1);
      states.push(stateIds.get(name) as number);
    }
    if (parts.length === 0 && states.at(-1) !== SILENCE) states.push(SILENCE);
    while (symbolOf.length < states.length) symbolOf.push(index);
  }
  return { states, symbolOf };
}

/** The state of each frame if the quiet frames are silence and all sounds last equally long. */
function evenStates({ states }: Chain, features: Float32Array): number[] {
  const levels = Array.from({ length: features.length / FEATURES }, (_, t) => features[t * FEATURES]);
  const sorted = levels.toSorted((a, b) => a - b);
  const threshold = 0.75 * sorted[Math.floor(sorted.length * 0.02)] + 0.25 * sorted[sorted.length - 1];
  const loudFrames = levels.filter((level) => level > threshold).length;
  const spoken = states.filter((state) => state !== SILENCE);
  let heard = 0;
  return levels.map((level) =>
    level > threshold ? spoken[Math.floor((heard++ * spoken.length) / loudFrames)] : SILENCE,
  );
}

class Gaussians {
  readonly #means: Float64Array;
  readonly #precisions: Float64Array;
  readonly #constants: Float64Array;

  constructor(count: number, features: readonly Float32Array[], labels: readonly (readonly number[])[]) {
    // The row after the last state's gathers all frames.
    const counts = new Float64Array(count + 1);
    const sums = new Float64Array((count + 1) * FEATURES);
    const squares = new Float64Array(sums.length);
    for (const [utterance, states] of labels.entries()) {
      for (const [t, state] of states.entries()) {
        for (const row of [state, count]) {
          counts[row]++;
          for (let k = 0; k < FEATURES; k++) {
            const value = features[utterance][t * FEATURES + k];
            sums[row * FEATURES + k] += value;
            squares[row * FEATURES + k] += value * value;
          }
        }
      }
    }
    const averaged = (totals: Float64Array) => (_: number, i: number) =>
      (totals[i] + (PRIOR_FRAMES * totals[count * FEATURES + (i % FEATURES)]) / counts[count]) /
      (counts[Math.floor(i / FEATURES)] + PRIOR_FRAMES);
    this.#means = sums.map(averaged(sums));
    const variances = squares.map(averaged(squares)).map((square, i) => square - this.#means[i] ** 2);
    this.#precisions = variances.map(
      (variance, i) => 1 / (variance + 0.05 * variances[count * FEATURES + (i % FEATURES)] + 1e-9),
    );
    this.#constants = counts.map((_, state) =>
      this.#precisions
        .subarray(state * FEATURES, (state + 1) * FEATURES)
        .reduce((sum, precision) => sum + Math.log(precision), 0),
    );
  }

  logLikelihoods(state: number, features: Float32Array): Float32Array {
    const result = new Float32Array(features.length / FEATURES);
    const means = this.#means.subarray(state * FEATURES);
    const precisions = this.#precisions.subarray(state * FEATURES);
    for (let t = 0; t < result.length; t++) {
      let distance = 0;
      for (let k = 0; k < FEATURES; k++) {
        const difference = features[t * FEATURES + k] - means[k];
        distance += difference * difference * precisions[k];
      }
      result[t] = 0.5 * (this.#constants[state] - distance);
    }
    return result;
  }
}

/** The likeliest place in the chain for each frame; undefined if there are fewer frames than sounds need. */
function viterbi({ states }: Chain, features: Float32Array, model: Gaussians) {
  const frames = features.length / FEATURES;
  const length = states.length;
  const byState = new Map(
    [...new Set(states)].map((state) => [state, model.logLikelihoods(state, features)]),
  );
  const emissions = states.map((state) => byState.get(state) as Float32Array);
  const moves = new Uint8Array(frames * length);
  const scores = new Float64Array(length).fill(-Infinity);
  scores[0] = emissions[0][0];
  if (states[0] === SILENCE && length > 1) scores[1] = emissions[1][0];
  for (let t = 1; t < frames; t++) {
    // Downward, so that the lower places still hold the previous frame's scores.
    for (let at = length - 1; at >= 0; at--) {
      let best = scores[at];
      let move = 0;
      const penalty = states[at] === SILENCE && at < length - 1 ? PAUSE_PENALTY : 0;
      if (at > 0 && scores[at - 1] - penalty > best) {
        best = scores[at - 1] - penalty;
        move = 1;
      }
      if (at > 1 && states[at - 1] === SILENCE && scores[at - 2] > best) {
        best = scores[at - 2];
        move = 2;
      }
      scores[at] = best + emissions[at][t];
      moves[t * length + at] = move;
    }
  }
  let at = length - 1;
  if (states[at] === SILENCE && scores[at - 1] > scores[at]) at--;
  const score = scores[at] / frames;
  if (!Number.isFinite(score)) return undefined;
  const path = new Array<number>(frames);
  for (let t = frames - 1; t >= 0; t--) {
    path[t] = at;
    at -= moves[t * length + at];
  }
  return { path, score };
}

/** When each symbol is spoken, in the recordings of one speaker. Undefined where a recording is too short. */
export function alignUtterances(utterances: readonly Transcribed[]): (Alignment | undefined)[] {
  const stateIds = new Map<string, number>();
  const chains = utterances.map(({ symbols }) => chainOf(symbols, stateIds));
  const stride = Math.ceil(utterances.length / TRAINING_UTTERANCES);
  const sampleChains = chains.filter((_, index) => index % stride === 0);
  const features = utterances
    .filter((_, index) => index % stride === 0)
    .map(({ mel }) => cepstralFeatures(mel));

  const estimate = (labels: number[][]) => new Gaussians(stateIds.size + 1, features, labels);
  let model = estimate(sampleChains.map((chain, index) => evenStates(chain, features[index])));
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    model = estimate(
      sampleChains.map(
        (chain, index) => viterbi(chain, features[index], model)?.path.map((at) => chain.states[at]) ?? [],
      ),
    );
  }

  return utterances.map(({ symbols, mel }, index) => {
    const best = viterbi(chains[index], cepstralFeatures(mel), model);
    if (!best) return undefined;
    const durations = new Int32Array(symbols.length);
    for (const at of best.path) durations[chains[index].symbolOf[at]]++;
    return { durations, score: best.score };
  });
}
