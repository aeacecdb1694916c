import { apply } from "../op.ts";
import { type Random, uniformLikeOp } from "../random.ts";
import { scope } from "../scope.ts";
import type { Tensor } from "../tensor.ts";
import { unary } from "./unary.ts";

/** Zeroes each element with this probability, and scales the rest so that the expected value stays. */
export function dropout(x: Tensor, probability: number, random: Random): Tensor {
  if (!(probability >= 0 && probability <= 1)) {
    throw new RangeError(`The dropout probability must be from 0 to 1, but got ${probability}.`);
  }
  if (probability === 0) return x.to(x.dtype);
  if (probability === 1) return x.mul(0);
  return scope(() => {
    const [uniform] = apply(uniformLikeOp, [x], { random });
    // The floor is -1 for the dropped and 0 for the rest.
    const scale = 1 / (1 - probability);
    return x.mul(unary("affine", uniform.sub(probability).floor(), scale, scale));
  });
}
