import { arange } from "../create.ts";
import { apply, type Op } from "../op.ts";
import type { Random } from "../random.ts";
import { scope } from "../scope.ts";
import type { Tensor } from "../tensor.ts";
import { where } from "./binary.ts";
import { dropout } from "./dropout.ts";

/** Finite, so that a query with nothing to see gets even weights rather than NaN. */
const HIDDEN = -1e30;

export interface AttentionOptions {
  /** Broadcasts to [..., queries, keys]. A key is hidden where this is zero. */
  readonly mask?: Tensor;
  /** Broadcasts to [..., queries, keys], and is added to the scaled scores. */
  readonly bias?: Tensor;
  /** Hides later keys. The last query is level with the last key, as when earlier keys come from a cache. */
  readonly causal?: boolean;
  /** 1 / sqrt(size) unless given. */
  readonly scale?: number;
  /** Of the attention weights. */
  readonly dropout?: { readonly probability: number; readonly random: Random };
}

const causalMaskOp: Op<"causalMask", [Tensor]> = {
  name: "causalMask",
  run([scores]) {
    const queries = scores.dim(-2);
    const keys = scores.dim(-1);
    if (queries === 1)
      return { outputs: [scores.detach()], backward: ([gradient], [toScores]) => toScores?.add(gradient) };
    const visible = arange(keys, scores).le(
      arange(queries, scores)
        .add(keys - queries)
        .unsqueeze(1),
    );
    return {
      outputs: [where(visible, scores, HIDDEN)],
      saved: [visible],
      backward: ([gradient], [toScores]) => toScores?.add(gradient.mul(visible)),
    };
  },
};

/** Scaled dot-product attention of `query` [..., queries, size] over `key` and `value` [..., keys, size]. */
export function attention(query: Tensor, key: Tensor, value: Tensor, options: AttentionOptions = {}): Tensor {
  const { mask, bias, causal, scale = query.dim(-1) ** -0.5 } = options;
  return scope(() => {
    let scores = (scale === 1 ? query : query.mul(scale)).matmul(key.transpose(-2, -1));
    if (bias) scores = scores.add(bias);
    if (mask) scores = where(mask, scores, HIDDEN);
    if (causal) [scores] = apply(causalMaskOp, [scores], {});
    let weights = scores.softmax(-1);
    if (options.dropout) weights = dropout(weights, options.dropout.probability, options.dropout.random);
    return weights.matmul(value);
  });
}
