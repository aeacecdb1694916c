import type { GradientSink } from "../autograd/sink.ts";
import type { Shape } from "../backend.ts";
import { alias, allocate, reshaped } from "../layout.ts";
import { apply, type Op, requireTensor } from "../op.ts";
import { scope } from "../scope.ts";
import { broadcastShapes, replaced, requireShape } from "../shape.ts";
import type { Tensor } from "../tensor.ts";
import { formatShape, sizeOf, viewOf } from "../view.ts";
import { beforeRelu, epilogueOf, type FusedOptions } from "./epilogue.ts";
import { requireFloats } from "./promote.ts";

/** [batch, rows, columns] → [batch, columns, rows] */
function swapped(x: Tensor): Tensor {
  const { shape, strides } = x;
  return alias(x, [shape[0], shape[2], shape[1]], [strides[0], strides[2], strides[1]]);
}

/** `x` [..., rows, columns], broadcast to `batch`, as [count, rows, columns]. */
function batched(x: Tensor, batch: Shape): Tensor {
  const matrix = x.shape.slice(-2);
  const count = sizeOf(batch);
  const whole = sizeOf(x.shape.slice(0, -2)) === count ? x : x.expand([...batch, ...matrix]);
  return reshaped(whole, [count, matrix[0], matrix[1]]);
}

function addProduct(sink: GradientSink, a: Tensor, b: Tensor, batch: Shape): void {
  const shape = [a.shape[0], a.shape[1], b.shape[2]];
  if (sizeOf(shape) === sizeOf(sink.shape)) {
    sink.addProduct(a, b);
    return;
  }
  // The operand was broadcast, so its gradient is a sum over the batch.
  const product = allocate([...batch, shape[1], shape[2]], sink);
  sink.backend.matmul(viewOf(product, shape), a, b);
  sink.add(product);
}

const matmulOp: Op<"matmul", [Tensor, Tensor]> = {
  name: "matmul",
  run([a, b]) {
    requireFloats("matmul", [a, b]);
    const k = a.dim(-1);
    const n = b.dim(-1);
    if (b.dim(-2) !== k) {
      throw new RangeError(
        `Cannot multiply ${formatShape(a.shape)} by ${formatShape(b.shape)}: ${k} is not ${b.dim(-2)}.`,
      );
    }
    const batch = broadcastShapes(a.shape.slice(0, -2), b.shape.slice(0, -2));
    // With one matrix on the right, the batch is just more rows.
    const left = b.rank === 2 ? reshaped(a, [1, sizeOf(batch) * a.dim(-2), k]) : batched(a, batch);
    const right = batched(b, b.rank === 2 ? [] : batch);
    const shape = [left.shape[0], left.shape[1], n];
    const out = allocate([...batch, a.dim(-2), n], a);
    a.backend.matmul(viewOf(out, shape), left, right);
    return {
      outputs: [out],
      saved: [b.sink && left, a.sink && right],
      backward([gradient], [toA, toB]) {
        const incoming = reshaped(gradient, shape);
        if (toA) addProduct(toA, incoming, swapped(right), batch);
        if (toB) addProduct(toB, swapped(left), incoming, batch);
      },
    };
  },
};

export function matmul(a: Tensor, b: Tensor): Tensor {
  requireTensor("matmul", b);
  if (b.rank === 1) return scope(() => matmul(a, b.unsqueeze(1)).squeeze(-1));
  if (a.rank === 1) return scope(() => matmul(a.unsqueeze(0), b).squeeze(-2));
  return apply(matmulOp, [a, b], {})[0];
}

const linearOp: Op<"linear", [Tensor, Tensor, Tensor?, Tensor?]> = {
  name: "linear",
  run(inputs, { reluSlope }) {
    const [x, weight, bias, residual] = inputs;
    requireTensor("linear", weight);
    requireFloats("linear", inputs);
    const k = x.dim(-1);
    const n = weight.shape[0];
    if (weight.rank !== 2 || weight.shape[1] !== k) {
      throw new RangeError(
        `An input of ${formatShape(x.shape)} needs a weight of [outputs, ${k}], but got ${formatShape(weight.shape)}.`,
      );
    }
    requireShape("The bias", bias, [n]);
    const m = sizeOf(x.shape.slice(0, -1));
    const shape = [1, m, n];
    const rows = reshaped(x, [1, m, k]);
    const columns = alias(weight, [1, k, n], [0, weight.strides[1], weight.strides[0]]);
    const out = allocate(replaced(x.shape, x.rank - 1, n), x);
    x.backend.matmul(viewOf(out, shape), rows, columns, epilogueOf(out, shape, bias, residual, reluSlope));
    return {
      outputs: [out],
      saved: [weight.sink && rows, x.sink && columns, reluSlope === undefined ? undefined : out],
      backward([outGradient], [toX, toWeight, toBias, toResidual]) {
        const gradient = beforeRelu(outGradient, out, reluSlope);
        const incoming = reshaped(gradient, shape);
        toX?.addProduct(incoming, swapped(columns));
        toWeight?.addProduct(swapped(incoming), rows);
        toBias?.add(gradient);
        toResidual?.add(gradient);
      },
    };
  },
};

/** `x` [..., inputs] times the transpose of `weight` [outputs, inputs], plus `bias` [outputs]. */
export function linear(x: Tensor, weight: Tensor, bias?: Tensor, options?: FusedOptions): Tensor {
  return apply(linearOp, [x, weight, bias, options?.residual], { reluSlope: options?.reluSlope })[0];
}
