// Broad classes of sounds, found without labels by soft k-means on the coarse shape of the spectrum.
import { type Random, scope, type Tensor, tensor } from "@melisma/tensor";
import { classShares, type SoundClasses } from "../../../tts/src/speaker/features.ts";

/** Few enough cosines that they show the sound more than the speaker. */
const CEPSTRA = 8;
const ROUNDS = 25;
/** Of each class, against that of all frames. */
const CLASS_VARIANCE = 0.6;

/** [count, bands]: the first rows of the orthonormal DCT. */
export function cosines(count: number, bands: number): number[][] {
  return Array.from({ length: count }, (_, k) =>
    Array.from({ length: bands }, (_, band) => {
      return Math.cos((Math.PI * k * (band + 0.5)) / bands) * Math.sqrt((k ? 2 : 1) / bands);
    }),
  );
}

/** `centred` is [frames, bands]: log spectra, less each speaker's mean. */
export function findClasses(centred: Tensor, count: number, random: Random): SoundClasses {
  return scope(() => {
    const dct = tensor(cosines(CEPSTRA, centred.dim(1)), centred);
    const variances = centred.matmul(dct.transpose()).square().mean(0).unsqueeze(1);
    const precision = dct.transpose().matmul(dct.div(variances.mul(CLASS_VARIANCE)));
    const around = (means: Tensor): SoundClasses => {
      const weight = means.matmul(precision);
      return { weight, bias: weight.mul(means).sum(1).mul(-0.5), means };
    };
    const seeds = Int32Array.from({ length: count }, () => random.integer(centred.dim(0)));
    let classes = around(centred.indexSelect(0, tensor(seeds, { backend: centred.backend })));
    for (let round = 0; round < ROUNDS; round++) {
      const means = scope(() => {
        const shares = classShares(centred, classes).transpose();
        return shares.matmul(centred).div(shares.sum(1, true));
      });
      classes = round + 1 < ROUNDS ? around(means) : { ...classes, means };
    }
    return classes;
  });
}
