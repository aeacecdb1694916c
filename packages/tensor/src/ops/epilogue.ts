import type { Epilogue, Shape } from "../backend.ts";
import { dense } from "../layout.ts";
import { requireShape } from "../shape.ts";
import type { Tensor } from "../tensor.ts";
import { viewOf } from "../view.ts";
import { chain, requireSlope } from "./unary.ts";

/** Steps that follow an op without another pass over memory, in this order. */
export interface FusedOptions {
  /** Added to the result, whose shape it has. */
  readonly residual?: Tensor;
  /** Ends with a ReLU of this slope below zero: 0 is the plain one. */
  readonly reluSlope?: number;
}

/** The epilogue of a kernel that sees `out` as `kernelShape`. */
export function epilogueOf(
  out: Tensor,
  kernelShape: Shape,
  bias: Tensor | undefined,
  residual: Tensor | undefined,
  reluSlope: number | undefined,
): Epilogue {
  requireShape("The residual", residual, out.shape);
  requireSlope(reluSlope);
  return { bias: bias && dense(bias), residual: residual && viewOf(dense(residual), kernelShape), reluSlope };
}

/** The gradient before the ReLU that gave `out`, if there was one. */
export function beforeRelu(gradient: Tensor, out: Tensor, reluSlope: number | undefined): Tensor {
  return reluSlope === undefined ? gradient : chain("reluGradient", gradient, out, reluSlope);
}

/** [batch, channels, ...] → [channels] */
export function sumPerChannel(x: Tensor): Tensor {
  return (x.rank > 2 ? x.flatten(2).sum(2) : x).sum(0);
}
