import type { BinaryOp, UnaryOp } from "../backend.ts";
import { allocate, filled, recycled } from "../layout.ts";
import { apply, type Op } from "../op.ts";
import { scope } from "../scope.ts";
import type { Tensor } from "../tensor.ts";

/** `kind(gradient, other)`, written over the gradient where nothing else needs it. */
export function chain(kind: BinaryOp, gradient: Tensor, other: Tensor, alpha = 0): Tensor {
  const out = recycled(gradient);
  out.backend.binary(kind, out, gradient, other, alpha);
  return out;
}

type Derivative = (gradient: Tensor, value: Tensor, alpha: number, beta: number) => Tensor;

/** Each derivative, and whether it is computed from the op's input `x` or its output `y`. */
const DERIVATIVES: Record<UnaryOp, readonly ["x" | "y" | "neither", Derivative]> = {
  affine: ["neither", (g, _, alpha) => (alpha === 1 ? g : g.mul(alpha))],
  clamp: ["x", (g, x, low, high) => chain("reluGradient", g, x.clamp(low, high).eq(x))],
  pow: ["x", (g, x, power) => (power === 0 ? g.fullLike(0) : chain("mul", g, x.pow(power - 1).mul(power)))],
  abs: ["x", (g, x) => chain("mul", g, x.sign())],
  sign: ["neither", (g) => g.fullLike(0)],
  floor: ["neither", (g) => g.fullLike(0)],
  sqrt: ["y", (g, y) => chain("div", g, y.mul(2))],
  exp: ["y", (g, y) => chain("mul", g, y)],
  log: ["x", (g, x) => chain("div", g, x)],
  sin: ["x", (g, x) => chain("mul", g, x.cos())],
  cos: ["x", (g, x) => chain("mul", g, x.sin().neg())],
  erf: ["x", (g, x) => chain("mul", g, gaussian(x, 1, 2 / Math.sqrt(Math.PI)))],
  tanh: ["y", (g, y) => chain("tanhGradient", g, y)],
  sigmoid: ["y", (g, y) => chain("sigmoidGradient", g, y)],
  softplus: ["x", (g, x) => chain("mul", g, x.sigmoid())],
  // No slope is negative, so the output has the input's sign.
  relu: ["y", (g, y, slope) => chain("reluGradient", g, y, slope)],
  elu: ["y", (g, y, alpha) => chain("mul", g, y.add(alpha).maskedFill(y.gt(0), 1))],
  gelu: [
    "x",
    (g, x) => {
      const below = unary("affine", x.mul(Math.SQRT1_2).erf(), 0.5, 0.5);
      return chain("mul", g, below.add(x.mul(gaussian(x, 0.5, 1 / Math.sqrt(2 * Math.PI)))));
    },
  ],
};

function gaussian(x: Tensor, rate: number, height: number): Tensor {
  return unary("affine", x.square(), -rate, Math.log(height)).exp();
}

const unaryOp: Op<"unary", [Tensor]> = {
  name: "unary",
  run([x], { kind, alpha, beta }) {
    const y = allocate(x.shape, x);
    // Squares and their derivatives are common in losses, and need no exponential.
    if (kind === "pow" && alpha === 2) x.backend.binary("mul", y, x, x);
    else if (kind === "pow" && alpha === 1) x.backend.copy(y, x);
    else x.backend.unary(kind, y, x, alpha, beta);
    const [reads, derivative] = DERIVATIVES[kind];
    const value = reads === "x" ? x : y;
    return {
      outputs: [y],
      saved: reads === "neither" ? undefined : [value],
      backward: ([gradient], [toX]) => toX?.add(derivative(gradient, value, alpha, beta)),
    };
  },
};

/** An int32 input gives a float32 result. */
export function unary(kind: UnaryOp, x: Tensor, alpha = 0, beta = 0): Tensor {
  if (x.dtype === "int32") return scope(() => unary(kind, x.to("float32"), alpha, beta));
  if (kind === "relu" || kind === "elu") requireSlope(alpha);
  return apply(unaryOp, [x], { kind, alpha, beta })[0];
}

export function requireSlope(slope: number | undefined): void {
  if (slope === undefined || slope >= 0) return;
  throw new RangeError(`An activation's slope must be 0 or more, but got ${slope}.`);
}

export const fullLikeOp: Op<"fullLike", [Tensor]> = {
  name: "fullLike",
  run: ([x], { value }) => ({ outputs: [filled(x.shape, value, x)] }),
};
