import { type Placement, type Shape, type Tensor, tensor } from "@melisma/tensor";
import { sizeOf } from "@melisma/tensor/backend";
import pytorch from "./fixtures/pytorch.json" with { type: "json" };

export interface Reference {
  readonly inputShapes: readonly Shape[];
  readonly shape: Shape;
  readonly output: readonly number[];
  /** Of each input, when the output's gradient is the next wave after the inputs'. */
  readonly gradients: readonly (readonly number[])[];
}

export const references: Readonly<Record<string, Reference>> = pytorch;

/** The input that tooling/oracle/tensor_ops.py uses in this turn. */
export function wave(shape: Shape, turn: number, { backend, dtype }: Placement): Tensor {
  const values = Array.from(
    { length: sizeOf(shape) },
    (_, i) => 2 * Math.sin((i + 1) ** 2 * 0.37 + (i + 1) * (turn + 1.1)),
  );
  return tensor(values, { backend, dtype, shape });
}

/** The largest difference, as a share of the largest expected value or of 1. NaN if the lengths differ. */
export function relativeError(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  if (actual.length !== expected.length) return Number.NaN;
  const values = Array.from(expected);
  const errors = values.map((value, i) => Math.abs(actual[i] - value));
  return Math.max(0, ...errors) / Math.max(1, ...values.map(Math.abs));
}
