import { allocate, dense, filled } from "../layout.ts";
import { noGrad } from "../mode.ts";
import { apply, type Op } from "../op.ts";
import { scope } from "../scope.ts";
import { around, requireShape } from "../shape.ts";
import type { Tensor } from "../tensor.ts";
import { formatShape, viewOf } from "../view.ts";
import { beforeRelu, epilogueOf, type FusedOptions, sumPerChannel } from "./epilogue.ts";
import { requireFloats } from "./promote.ts";

/** Each tensor but the residual is [channels]. */
export interface BatchNormOptions extends FusedOptions {
  readonly weight?: Tensor;
  readonly bias?: Tensor;
  readonly runningMean?: Tensor;
  readonly runningVariance?: Tensor;
  /** Uses the batch's own statistics, and moves the running ones toward them, in place. */
  readonly training?: boolean;
  /** How far they move: 0.1 unless given. */
  readonly momentum?: number;
  /** 1e-5 unless given. */
  readonly epsilon?: number;
}

/** The mean and biased variance of each channel. */
export function momentsOf(x: Tensor, sizes: readonly number[]): [Tensor, Tensor] {
  const mean = allocate([sizes[1]], x);
  const variance = allocate([sizes[1]], x);
  x.backend.moments(mean, variance, viewOf(x, sizes));
  return [mean, variance];
}

const batchNormOp: Op<"batchNorm", [Tensor, Tensor?, Tensor?, Tensor?, Tensor?, Tensor?]> = {
  name: "batchNorm",
  run(inputs, { epsilon, reluSlope }) {
    requireFloats("batchNorm", inputs);
    const [input, givenWeight, bias, givenMean, givenVariance, residual] = inputs;
    const channels = [input.dim(1)];
    for (let i = 1; i <= 4; i++)
      requireShape("Each parameter and statistic of batchNorm", inputs[i], channels);
    const x = dense(input);
    const { backend } = x;
    const sizes = around(x.shape, 1);
    const fixed = givenMean && givenVariance;
    const [mean, variance] = fixed ? [givenMean.clone(), givenVariance] : momentsOf(x, sizes);
    const weight = givenWeight ? dense(givenWeight) : filled(channels, 1, x);
    const inverseDeviation = variance.add(epsilon).rsqrt();
    const scale = weight.mul(inverseDeviation);
    const shift = bias ? bias.sub(mean.mul(scale)) : mean.mul(scale).neg();
    const out = allocate(x.shape, x);
    backend.scaleChannels(
      viewOf(out, sizes),
      viewOf(x, sizes),
      scale,
      epilogueOf(out, sizes, shift, residual, reluSlope),
    );

    return {
      outputs: fixed ? [out] : [out, mean, variance],
      saved: [x, weight, mean, inverseDeviation, reluSlope === undefined ? undefined : out],
      backward([outGradient], [toX, toWeight, toBias, , , toResidual]) {
        // The kernel can undo a plain ReLU as it goes, unless the residual needs that gradient too.
        const undoesRelu = !fixed && reluSlope === 0 && !toResidual;
        const gradient = dense(undoesRelu ? outGradient : beforeRelu(outGradient, out, reluSlope));
        toResidual?.add(gradient);
        if (fixed) {
          const column = [-1, ...x.shape.slice(2).fill(1)];
          toX?.add(gradient.mul(weight.mul(inverseDeviation).reshape(column)));
          toWeight?.add(sumPerChannel(x.sub(mean.reshape(column)).mul(gradient)).mul(inverseDeviation));
          toBias?.add(sumPerChannel(gradient));
          return;
        }
        const forX = allocate(x.shape, x);
        const terms = { x: viewOf(forX, sizes), weight: allocate(channels, x), bias: allocate(channels, x) };
        const statistics = { mean, inverseDeviation, weight };
        const reluOut = undoesRelu ? viewOf(out, sizes) : undefined;
        backend.batchNormGradient(terms, viewOf(gradient, sizes), viewOf(x, sizes), statistics, reluOut);
        toX?.add(forX);
        toWeight?.add(terms.weight);
        toBias?.add(terms.bias);
      },
    };
  },
};

/** Normalises each channel of `x` [batch, channels, ...], as PyTorch does. */
export function batchNorm(x: Tensor, options: BatchNormOptions): Tensor {
  const {
    weight,
    bias,
    runningMean,
    runningVariance,
    residual,
    reluSlope,
    momentum = 0.1,
    epsilon = 1e-5,
  } = options;
  if (!options.training) {
    if (!runningMean || !runningVariance) {
      throw new TypeError("batchNorm needs runningMean and runningVariance, or else training: true.");
    }
    return apply(batchNormOp, [x, weight, bias, runningMean, runningVariance, residual], {
      epsilon,
      reluSlope,
    })[0];
  }
  const count = x.size / x.dim(1);
  if (!(count > 1)) {
    throw new RangeError(
      `Training batchNorm needs more than one value for each channel, but got ${formatShape(x.shape)}.`,
    );
  }
  requireShape("runningMean", runningMean, [x.dim(1)]);
  requireShape("runningVariance", runningVariance, [x.dim(1)]);
  return scope(() => {
    const [out, mean, variance] = apply(batchNormOp, [x, weight, bias, undefined, undefined, residual], {
      epsilon,
      reluSlope,
    });
    noGrad(() => {
      runningMean?.mulInPlace(1 - momentum).addInPlace(mean, momentum);
      runningVariance?.mulInPlace(1 - momentum).addInPlace(variance, (momentum * count) / (count - 1));
    });
    return out;
  });
}
