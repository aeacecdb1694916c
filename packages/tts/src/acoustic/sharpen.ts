// A network trained on the mean error hedges between the ways a sound can go, so its formants and onsets are
// blurred and it sounds muffled. An unsharp mask along each axis gives the contrast back.
import { scope, type Tensor, tensor } from "@melisma/tensor";

/** The deviation of the blur across bands: about a formant's width. */
const BLUR_BANDS = 3;
const BAND_AMOUNT = 0.8;
const FRAME_AMOUNT = 0.6;
/** In natural-log units. Unbounded, the step from silence to speech would overshoot into a click. */
const MAX_FRAME_CHANGE = 0.4;
const MAX_BAND_BOOST = 1;

/** [bands, bands]: each column is a Gaussian that sums to 1. */
function blurMatrix(bands: number): number[][] {
  const bells = Array.from({ length: bands }, (_, from) =>
    Array.from({ length: bands }, (_, to) => Math.exp(-(((from - to) / BLUR_BANDS) ** 2) / 2)),
  );
  const totals = bells.map((bell) => bell.reduce((sum, weight) => sum + weight));
  return bells.map((bell) => bell.map((weight, to) => weight / totals[to]));
}

/** Four passes of [1, 2, 1] / 4: a Gaussian of 1.4 frames. */
function blurFrames(mel: Tensor): Tensor {
  let blurred = mel.pad(1, 4, 4, "replicate");
  for (let pass = 0; pass < 8; pass++) blurred = blurred.slice(1, 1).add(blurred.slice(1, 0, -1));
  return blurred.mul(2 ** -8);
}

/** A natural-log mel [batch, frames, nMels] with more contrast. `amount` is 1 for the usual. */
export function sharpen(mel: Tensor, amount: number): Tensor {
  return scope(() => {
    const detail = mel.sub(mel.matmul(tensor(blurMatrix(mel.dim(2)), mel)));
    const peaked = mel.add(detail.mul(amount * BAND_AMOUNT).clamp(-3 * MAX_BAND_BOOST, MAX_BAND_BOOST));
    // Each frame keeps its energy.
    const levelOf = (logs: Tensor) => logs.mul(2).logSumExp(2, true).mul(0.5);
    const levelled = peaked.add(levelOf(mel).sub(levelOf(peaked)));
    const change = levelled.sub(blurFrames(levelled)).mul(amount * FRAME_AMOUNT);
    return levelled.add(change.clamp(-MAX_FRAME_CHANGE, MAX_FRAME_CHANGE));
  });
}
