import type { TypedArray } from "@melisma/tensor";

export interface Agreement {
  /** The root mean square of the difference, over that of the reference. Infinite if the lengths differ. */
  readonly difference: number;
  readonly agrees: boolean;
}

/** Far above what rounding gives, and far below what a wrong kernel does. */
const TOLERANCE = 5e-3;

export function agreementOf(values: TypedArray, reference: TypedArray): Agreement {
  if (values.length !== reference.length) return { difference: Infinity, agrees: false };
  let [error, energy] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    error += (values[i] - reference[i]) ** 2;
    energy += reference[i] ** 2;
  }
  const difference = Math.sqrt(error / energy);
  return { difference, agrees: difference <= TOLERANCE };
}
