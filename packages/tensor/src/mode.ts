import type { Op, OpAttributes, Operands, OpName } from "./op.ts";
import type { Tensor } from "./tensor.ts";

/** Watches the ops of a forward pass. */
export interface Tracer {
  record<Name extends OpName>(
    op: Op<Name>,
    inputs: Operands,
    attributes: OpAttributes[Name],
    outputs: Tensor[],
  ): void;
  /** Throws if `action`, which no graph can hold, would make the trace wrong. */
  refuse(action: string, tensor?: Tensor): void;
}

/** What the running synchronous call is in the middle of. Every change is undone before that call returns. */
export const mode: {
  recordsGradients: boolean;
  /** The ops that an op or a gradient is made of are neither recorded nor traced. */
  insideOp: boolean;
  tracer: Tracer | undefined;
} = { recordsGradients: true, insideOp: false, tracer: undefined };

export function requireSynchronous(caller: string, step: () => unknown): void {
  if ((step as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] !== "AsyncFunction") return;
  throw new TypeError(
    `${caller}() ends at the first await, so it cannot take an async function. Return the tensors, and await outside.`,
  );
}

/** Runs `step` without recording anything for `backward()`. */
export function noGrad<Result>(step: () => Result): Result {
  requireSynchronous("noGrad", step);
  const before = mode.recordsGradients;
  mode.recordsGradients = false;
  try {
    return step();
  } finally {
    mode.recordsGradients = before;
  }
}
