/** `loss`, and whatever else was measured. */
export interface Metrics {
  readonly loss: number;
  readonly [name: string]: number;
}

/** A moment of a training run. */
export interface Position {
  /** The steps done. */
  readonly step: number;
  /** The time spent, over all sittings. */
  readonly seconds: number;
}

export interface Validation extends Position {
  readonly metrics: Metrics;
}

export interface LossPoint {
  readonly step: number;
  /** The mean over the steps since the point before. */
  readonly loss: number;
}

export interface TrainingHistory {
  /** At most 1,000 points, however long the run. */
  readonly losses: readonly LossPoint[];
  readonly validations: readonly Validation[];
  /** The validation whose weights are kept. */
  readonly best?: Validation;
}

const MAX_POINTS = 1000;

/** Adds a step's loss. Points are evenly spaced, but for the last, and merge in pairs when there are too many. */
export function recordLoss(points: LossPoint[], step: number, loss: number): void {
  const spacing = points[0]?.step ?? 1;
  const last = points.at(-1);
  const filled = last ? last.step % spacing : 0;
  if (last && filled > 0) {
    points[points.length - 1] = { step, loss: last.loss + (loss - last.loss) / (filled + 1) };
    return;
  }
  if (points.length === MAX_POINTS) {
    for (let i = 0; i < MAX_POINTS / 2; i++) {
      points[i] = { step: points[2 * i + 1].step, loss: (points[2 * i].loss + points[2 * i + 1].loss) / 2 };
    }
    points.length = MAX_POINTS / 2;
  }
  points.push({ step, loss });
}
