import { allocate, dense, filled } from "../layout.ts";
import { apply, type Op } from "../op.ts";
import { around, requireShape } from "../shape.ts";
import type { Tensor } from "../tensor.ts";
import { viewOf } from "../view.ts";
import { momentsOf } from "./batch-norm.ts";
import { requireFloats } from "./promote.ts";

/** Layer norm is batch norm with each row as a channel, so that kernel gives its gradient. */
function centeredGradient(gradient: Tensor, x: Tensor, rows: readonly number[], epsilon: number): Tensor {
  const sizes = [1, ...rows];
  const [mean, variance] = momentsOf(x, sizes);
  const out = allocate(x.shape, x);
  x.backend.batchNormGradient(
    { x: viewOf(out, sizes), weight: allocate(mean.shape, x), bias: allocate(mean.shape, x) },
    viewOf(dense(gradient), sizes),
    viewOf(x, sizes),
    { mean, inverseDeviation: variance.add(epsilon).rsqrt(), weight: filled(mean.shape, 1, x) },
  );
  return out;
}

function rmsGradient(gradient: Tensor, x: Tensor, epsilon: number): Tensor {
  const meanSquare = x.square().mean(-1, true).add(epsilon);
  const along = gradient.mul(x).mean(-1, true).div(meanSquare);
  return gradient.sub(x.mul(along)).mul(meanSquare.rsqrt());
}

const layerNormOp: Op<"layerNorm", [Tensor, Tensor?, Tensor?]> = {
  name: "layerNorm",
  run(inputs, { epsilon, center }) {
    requireFloats("layerNorm", inputs);
    const [input, weight, bias] = inputs;
    const features = [input.dim(-1)];
    requireShape("The weight", weight, features);
    requireShape("The bias", bias, features);
    const x = dense(input);
    const rows = around(x.shape, x.rank - 1).slice(0, 2);
    const out = allocate(x.shape, x);
    x.backend.layerNorm(
      viewOf(out, rows),
      viewOf(x, rows),
      epsilon,
      center,
      weight && dense(weight),
      bias && dense(bias),
    );
    return {
      outputs: [out],
      saved: [x, weight],
      backward([gradient], [toX, toWeight, toBias]) {
        toWeight?.add(apply(layerNormOp, [x], { epsilon, center })[0].mul(gradient));
        toBias?.add(gradient);
        if (!toX) return;
        const scaled = weight ? gradient.mul(weight) : gradient;
        toX.add(center ? centeredGradient(scaled, x, rows, epsilon) : rmsGradient(scaled, x, epsilon));
      },
    };
  },
};

/** Gives the last axis zero mean and unit variance, then scales and shifts it. */
export function layerNorm(x: Tensor, weight?: Tensor, bias?: Tensor, epsilon = 1e-5): Tensor {
  return apply(layerNormOp, [x, weight, bias], { epsilon, center: true })[0];
}

/** Gives the last axis a root mean square of one, then scales it. */
export function rmsNorm(x: Tensor, weight?: Tensor, epsilon = 1e-6): Tensor {
  return apply(layerNormOp, [x, weight, undefined], { epsilon, center: false })[0];
}
