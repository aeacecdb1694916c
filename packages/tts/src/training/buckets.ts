import { Random } from "@melisma/tensor";

/** Lengths are blurred by up to this share before sorting, so that batches differ from epoch to epoch. */
const JITTER = 0.1;

/** Batches of neighbours in length, each of at most `framesPerBatch` frames once padded, or of one item. */
export function bucketByLength(
  lengths: readonly number[],
  framesPerBatch: number,
  random?: Random,
): number[][] {
  const keys = lengths.map((length) => length * (1 + JITTER * (random?.next() ?? 0)));
  const batches: number[][] = [];
  let longest = Infinity;
  for (const index of [...lengths.keys()].sort((a, b) => keys[a] - keys[b])) {
    longest = Math.max(longest, lengths[index]);
    const batch = batches.at(-1);
    if (batch && longest * (batch.length + 1) <= framesPerBatch) {
      batch.push(index);
    } else {
      batches.push([index]);
      longest = lengths[index];
    }
  }
  return random ? random.shuffle(batches) : batches;
}

/** Gives the items of each step, for steps that never go back. Every epoch takes each item once. */
export function bucketedBatches(
  lengths: readonly number[],
  framesPerBatch: number,
  seed: number,
): (step: number) => number[] {
  const random = new Random(seed);
  let epoch: number[][] = [];
  let firstStep = 0;
  return (step) => {
    while (step >= firstStep + epoch.length) {
      firstStep += epoch.length;
      epoch = bucketByLength(lengths, framesPerBatch, random);
    }
    return epoch[step - firstStep];
  };
}
