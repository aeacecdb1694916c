// A voice that attends by durations, inside NVIDIA's layout, so that any program which can run that layout can
// run it. Its `processed_memory` is a plan [batch, symbols, 3]: each symbol's length in frames, and the pitch of
// its two halves as log2(Hz), or 0 for a pause. These are `planProsody` and `guideOf`, in ops that can be traced.
import { arange, cat, embedding, stack, type Tensor, tensor, where } from "@melisma/tensor";
import type { Tacotron2Config } from "../acoustic/config.ts";
import type { Guide } from "../acoustic/decoder.ts";
import { BINS_PER_OCTAVE, LOWEST_HZ, PITCH_BINS } from "../acoustic/harmonics.ts";
import {
  DEFAULT_PITCH_HZ,
  MAX_SYMBOL_FRAMES,
  MIN_SOUND_FRAMES,
  UNITS_PER_OCTAVE,
} from "../acoustic/prosody.ts";
import { isSpoken } from "../text/symbols.ts";

/** A frame far outside any utterance. */
const FAR = 1e12;

const rounded = (x: Tensor): Tensor => x.add(0.5).floor();

/** From what the network `predicted` [batch, symbols, 3] for `ids` [batch, symbols] and `speakers` [batch]. */
export function planOf(predicted: Tensor, ids: Tensor, speakers: Tensor, config: Tacotron2Config): Tensor {
  const lookUp = (indices: Tensor, values: number[]) =>
    embedding(indices, tensor(values, { backend: predicted.backend }));
  const spoken = lookUp(
    ids,
    config.symbols.map((symbol) => Number(isSpoken(symbol))),
  );
  // Only the space before the first word takes time.
  const timed = lookUp(
    ids,
    config.symbols.map((symbol) => Number(symbol !== " ")),
  )
    .slice(1, 1)
    .pad(1, 1, 0, 1);
  const root = predicted.select(2, 0);
  const lengths = root
    .mul(root.abs())
    .maximum(spoken.mul(MIN_SOUND_FRAMES))
    .minimum(MAX_SYMBOL_FRAMES)
    .mul(timed);
  const median = lookUp(
    speakers,
    config.speakers.map(({ pitchHz = DEFAULT_PITCH_HZ }) => Math.log2(pitchHz)),
  );
  const pitch = (half: number) =>
    predicted.select(2, half).div(UNITS_PER_OCTAVE).add(median.unsqueeze(1)).mul(spoken);
  return stack([lengths, pitch(1), pitch(2)], 2);
}

/** Straight lines through the points `x`, `y` [batch, 1, points] whose y is not 0, at `frames` [batch, count, 1]. */
function joinedAt(frames: Tensor, x: Tensor, y: Tensor): Tensor {
  const placed = where(y, x, FAR);
  const isBefore = placed.lt(frames);
  const x0 = where(isBefore, placed, -FAR).max(2, true);
  const x1 = where(isBefore, FAR, placed).min(2, true);
  const [y0, y1] = [x0, x1].map((end) => placed.eq(end).mul(y).sum(2, true));
  return y0.add(y1.sub(y0).mul(frames.sub(x0).div(x1.sub(x0))));
}

export interface GuidedStep {
  readonly guide: Guide;
  /** [batch, framesPerStep] */
  readonly pitchHz: Tensor;
  /** [batch, 1]: 1 if this step reaches the end. */
  readonly isLast: Tensor;
}

/** The attention of each step sums to 1, so the sum of `cumulative` [batch, symbols] counts the steps so far. */
export function guideStep(plan: Tensor, cumulative: Tensor, framesPerStep: number): GuidedStep {
  const [lengths, early, late] = [0, 1, 2].map((part) => plan.select(2, part).unsqueeze(1)); // [batch, 1, symbols]
  const ends = rounded(lengths.cumsum(2));
  const starts = ends.slice(2, 0, -1).pad(2, 1, 0);
  const durations = ends.sub(starts);
  const lastFrame = ends.slice(2, -1).sub(1);
  const first = rounded(cumulative.sum(1, true)).mul(framesPerStep);
  const frames = first.add(arange(framesPerStep, plan)).unsqueeze(2); // [batch, framesPerStep, 1]

  // Frames past the end belong to the last symbol.
  const within = frames.ge(starts).mul(frames.lt(ends.slice(2, 0, -1).pad(2, 0, 1, FAR)));
  const length = within.mul(durations).sum(2, true).maximum(1);
  const elapsed = frames.sub(within.mul(starts).sum(2, true)).minimum(length.sub(1)).add(0.5);
  const nearness = (distance: Tensor) =>
    distance
      .mul(-1 / 4)
      .exp()
      .affine(3, -1);
  const timing = cat(
    [elapsed.div(length).affine(4, -2), nearness(elapsed), nearness(length.sub(elapsed))],
    2,
  );

  const neighbours = frames.minimum(lastFrame).add(arange(3, plan).sub(1)).maximum(0).minimum(lastFrame);
  const points = cat(
    [0.25, 0.75].map((share) => starts.add(durations, share).sub(0.5)),
    2,
  );
  const contour = joinedAt(neighbours.flatten(1).unsqueeze(2), points, cat([early, late], 2));
  const octaves = contour.unflatten(1, [framesPerStep, 3]).mean([2, 3]);
  const pitchBins = rounded(octaves.sub(Math.log2(LOWEST_HZ)).mul(BINS_PER_OCTAVE)).clamp(0, PITCH_BINS - 1);
  return {
    guide: {
      weights: within.mean(1, true),
      timing: timing.flatten(1).unsqueeze(0),
      pitchBins: pitchBins.to("int32").unsqueeze(0),
    },
    pitchHz: octaves.mul(Math.LN2).exp(),
    isLast: first.add(framesPerStep).gt(lastFrame.squeeze(2)),
  };
}
