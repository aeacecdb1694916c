import { logit } from "./labels.ts";

/** What is flagged when the threshold is lowered to one of the scores. */
export interface OperatingPoint {
  readonly threshold: number;
  readonly hits: number;
  readonly falseAlarms: number;
}

/** One point for each distinct score, from the highest down. The last flags everything. */
export function operatingPoints(scores: readonly number[], isPositive: readonly boolean[]): OperatingPoint[] {
  const order = [...scores.keys()].sort((a, b) => scores[b] - scores[a]);
  const points: OperatingPoint[] = [];
  let hits = 0;
  for (const [rank, index] of order.entries()) {
    if (isPositive[index]) hits++;
    if (scores[order[rank + 1]] !== scores[index]) {
      points.push({ threshold: scores[index], hits, falseAlarms: rank + 1 - hits });
    }
  }
  return points;
}

const NOTHING: OperatingPoint = { threshold: 1, hits: 0, falseAlarms: 0 };

/** The chance that a positive outscores a negative, a tie counting half. Undefined without both. */
export function areaUnderCurve(points: readonly OperatingPoint[]): number | undefined {
  const all = points.at(-1);
  if (!all?.hits || !all.falseAlarms) return undefined;
  const area = points.reduce((sum, { hits, falseAlarms }, index) => {
    const before = points[index - 1] ?? NOTHING;
    return sum + ((falseAlarms - before.falseAlarms) * (hits + before.hits)) / 2;
  }, 0);
  return area / (all.hits * all.falseAlarms);
}

/** Precision averaged over the positives, without interpolation. Undefined without any. */
export function averagePrecision(points: readonly OperatingPoint[]): number | undefined {
  const all = points.at(-1);
  if (!all?.hits) return undefined;
  const sum = points.reduce((total, { hits, falseAlarms }, index) => {
    return total + ((hits - (points[index - 1] ?? NOTHING).hits) * hits) / (hits + falseAlarms);
  }, 0);
  return sum / all.hits;
}

/** The threshold with the best F1 score, halfway to the next lower score. */
export function bestThreshold(points: readonly OperatingPoint[]): number {
  const positives = points.at(-1)?.hits ?? 0;
  const quality = ({ hits, falseAlarms }: OperatingPoint) => hits / (positives + hits + falseAlarms);
  const best = points.reduce((at, point, index) => (quality(point) > quality(points[at]) ? index : at), 0);
  const below = points[best + 1] ?? points[best];
  return 1 / (1 + Math.exp(-(logit(points[best].threshold) + logit(below.threshold)) / 2));
}
