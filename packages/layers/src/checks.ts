import type { Tensor } from "@melisma/tensor";
import { formatShape } from "@melisma/tensor/backend";

/** Each must be a whole number from 1. */
export function requireCounts(values: Readonly<Record<string, number | readonly number[]>>): void {
  for (const [name, value] of Object.entries(values)) {
    if ([value].flat().every((count) => Number.isSafeInteger(count) && count >= 1)) continue;
    throw new RangeError(`${name} must be a whole number from 1, but got ${JSON.stringify(value)}.`);
  }
}

/** Each must be a finite number from 0 to `limit`. */
export function requireAmounts(
  values: Readonly<Record<string, number>>,
  limit: number = Number.MAX_VALUE,
): void {
  for (const [name, value] of Object.entries(values)) {
    if (typeof value === "number" && value >= 0 && value <= limit) continue;
    const range = limit === Number.MAX_VALUE ? "a finite number from 0" : `from 0 to ${limit}`;
    throw new RangeError(`${name} must be ${range}, but got ${value}.`);
  }
}

/** A string in `axes` names an axis of any size. */
export function requireAxes(what: string, x: Tensor, axes: readonly (string | number)[]): void {
  if (x?.shape?.length === axes.length && axes.every((n, i) => typeof n === "string" || n === x.shape[i]))
    return;
  const received = x?.shape ? formatShape(x.shape) : "no tensor";
  throw new RangeError(`${what} must be of shape [${axes.join(", ")}], but got ${received}.`);
}
