import type { Backend, DType, Shape } from "../backend.ts";
import { allocate, copyOf, filled, isExclusive } from "../layout.ts";
import { track } from "../scope.ts";
import { Tensor } from "../tensor.ts";
import { denseStrides, sameShape, viewOf } from "../view.ts";
import type { HistoryNode } from "./node.ts";

/** Deferred products are multiplied once their shared axis is this long: a longer one is no faster. */
const MAX_DEFERRED_DEPTH = 1024;

/** A second handle that no scope knows of. */
function share(x: Tensor, shape: Shape = x.shape, strides: readonly number[] = x.strides): Tensor {
  return new Tensor(x.allocation, shape, strides, x.offset);
}

/** Undoes broadcasting, by summing the axes that it stretched. */
function sumTo(gradient: Tensor, shape: Shape): Tensor {
  if (sameShape(gradient.shape, shape)) return gradient;
  const added = gradient.rank - shape.length;
  const axes = [...gradient.shape.keys()].filter(
    (axis) => gradient.shape[axis] !== (shape[axis - added] ?? 1),
  );
  return (axes.length > 0 ? gradient.sum(axes) : gradient).reshape(shape);
}

/** Collects the gradient of one tensor from all its uses, in place wherever it can. */
export class GradientSink {
  readonly node: HistoryNode;
  readonly shape: Shape;
  readonly backend: Backend;
  readonly dtype: DType;
  #total: Tensor | undefined = undefined;
  /** Pairs of [batch, m, depth] and [batch, depth, n], whose products are still to be added. */
  #deferred: [Tensor, Tensor][] | undefined = undefined;
  #deferredDepth = 0;

  constructor(node: HistoryNode, tensor: Tensor) {
    this.node = node;
    this.shape = tensor.shape;
    this.backend = tensor.backend;
    this.dtype = tensor.dtype;
  }

  /** What has been added so far. A leaf's owner may have disposed of it, which starts the sum afresh. */
  get total(): Tensor | undefined {
    return this.#total?.isDisposed ? undefined : this.#total;
  }

  /** Adds `scale * gradient`, summed over any axes that the tensor was broadcast along. */
  add(gradient: Tensor, scale = 1): void {
    const term = sumTo(gradient, this.shape);
    const { total } = this;
    if (!total) {
      this.#replace(scale === 1 ? term : term.mul(scale));
      return;
    }
    const sum = isExclusive(total) ? total : allocate(this.shape, this);
    this.backend.binary("add", sum, total, term, scale);
    this.#replace(sum);
  }

  /** The dense sum so far, for the caller to add to: a slice's gradient touches only its own part. */
  accumulator(): Tensor {
    const { total } = this;
    if (!total) return this.#replace(filled(this.shape, 0, this));
    return isExclusive(total) ? total : this.#replace(copyOf(total));
  }

  /**
   * Adds `a` [batch, m, depth] × `b` [batch, depth, n], where the tensor's elements are read as [batch, m, n].
   * A shallow product, such as a weight's gradient at one time step, would spend its time on reading and
   * writing the sum. Those wait, and are multiplied together as one deep product.
   */
  addProduct(a: Tensor, b: Tensor): void {
    const m = a.shape[1];
    const depth = a.shape[2];
    const n = b.shape[2];
    if (depth * (m + n) >= m * n) {
      this.#multiply(a, b);
      return;
    }
    const first = this.#deferred?.[0];
    if (first && (first[0].shape[1] !== m || first[1].shape[2] !== n)) this.#flush();
    this.#deferred ??= [];
    this.#deferred.push([share(a), share(b)]);
    this.#deferredDepth += depth;
    if (this.#deferredDepth >= MAX_DEFERRED_DEPTH) this.#flush();
  }

  /** Gives the finished gradient to the open scope. */
  take(): Tensor | undefined {
    this.#flush();
    const { total } = this;
    this.#total = undefined;
    return total && track(total);
  }

  /** Finishes a leaf's gradient as a dense tensor that shares its memory with nothing. */
  settle(): void {
    this.#flush();
    const { total } = this;
    if (total && !(isExclusive(total) && total.size === total.storage.length)) this.#replace(copyOf(total));
  }

  clear(): void {
    this.#total?.dispose();
    this.#total = undefined;
    this.#takeDeferred((factor) => factor.dispose());
  }

  #replace(total: Tensor): Tensor {
    if (total === this.#total) return total;
    const previous = this.#total;
    this.#total = share(total);
    previous?.dispose();
    return this.#total;
  }

  #multiply(a: Tensor, b: Tensor): void {
    const { total } = this;
    const shape = [a.shape[0], a.shape[1], b.shape[2]];
    const previous = total && (isExclusive(total) ? total : copyOf(total));
    const sum = previous ?? allocate(this.shape, this);
    const out = viewOf(sum, shape);
    this.backend.matmul(out, a, b, previous && { residual: out });
    this.#replace(sum);
  }

  #takeDeferred(receive: (factor: Tensor) => void): [Tensor, Tensor][] | undefined {
    const pairs = this.#deferred;
    this.#deferred = undefined;
    this.#deferredDepth = 0;
    if (pairs) for (const pair of pairs) pair.forEach(receive);
    return pairs;
  }

  #flush(): void {
    const depth = this.#deferredDepth;
    const pairs = this.#takeDeferred(track);
    if (!pairs) return;
    if (pairs.length === 1) {
      this.#multiply(...pairs[0]);
      return;
    }
    const [batch, m] = pairs[0][0].shape;
    const n = pairs[0][1].shape[2];
    // Both are stacked depth first, which is how activations and their gradients already lie.
    const left = allocate([batch, depth, m], this).transpose(1, 2);
    const right = allocate([batch, depth, n], this);
    const leftStrides = denseStrides([batch, depth, m]);
    let start = 0;
    for (const [a, b] of pairs) {
      const rows = a.transpose(1, 2);
      this.backend.copy(viewOf(left, rows.shape, start * m, leftStrides), rows);
      this.backend.copy(viewOf(right, b.shape, start * n, right.strides), b);
      start += b.shape[1];
    }
    this.#multiply(left, right);
  }
}
