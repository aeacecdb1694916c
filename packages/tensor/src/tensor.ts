import { beginChange, changeFrom, read, readSync, requireSingle } from "./access.ts";
import { backpropagate, recordStep } from "./autograd/node.ts";
import type { DType, Shape, TypedArray } from "./backend.ts";
import { tensor } from "./create.ts";
import { Handle } from "./handle.ts";
import { filled } from "./layout.ts";
import { apply, requireTensor } from "./op.ts";
import { binary, where } from "./ops/binary.ts";
import { gatherOp, indexSelectOp } from "./ops/indexing.ts";
import { padOp } from "./ops/join.ts";
import { matmul } from "./ops/matmul.ts";
import { type Axes, cumsumOp, logSumExp, norm, reduce, softmax, variance } from "./ops/reduce.ts";
import { fullLikeOp, unary } from "./ops/unary.ts";
import * as views from "./ops/views.ts";
import { scope } from "./scope.ts";
import { requireInteger, requireShape, resolveAxis } from "./shape.ts";
import { formatShape, isDense } from "./view.ts";

/**
 * An array of numbers on a back end. Ops run at once and follow PyTorch: operands broadcast, and a negative
 * axis counts from the end. Each op returns a new tensor, which `scope()`, `using` or `dispose()` frees.
 */
// biome-ignore format: one op a line reads as a table
export class Tensor extends Handle {
  /** The size of an axis. */
  dim(axis: number): number { return this.shape[this.#axis(axis)]; }
  #axis(axis: number): number { return resolveAxis(axis, this.shape); }
  override toString(): string { return `Tensor ${this.dtype} ${formatShape(this.shape)} on ${this.backend.name}`; }
  static { Object.assign(Tensor.prototype, { [Symbol.for("nodejs.util.inspect.custom")]: Tensor.prototype.toString }); }

  // Reading.

  /** A copy of the elements as they are now, in row-major order. The tensor may be freed before it arrives. */
  data<Values extends TypedArray = Float32Array>(): Promise<Values> { return read(this) as Promise<Values>; }
  /** As `data()`, on every back end but WebGPU. */
  dataSync<Values extends TypedArray = Float32Array>(): Values { return readSync(this) as Values; }
  /** The only element. */
  item(): Promise<number> { return read(requireSingle(this)).then((values) => values[0]); }
  itemSync(): number { return readSync(requireSingle(this))[0]; }

  // Gradients.

  get requiresGrad(): boolean { return this.sink !== undefined; }
  /** What `backward()` has added up for a leaf. It is dense, and belongs to the leaf rather than to a scope. */
  get grad(): Tensor | undefined { return this.sink?.total; }
  /** Frees `grad`. */
  zeroGrad(): void { this.sink?.clear(); }
  /** The same memory, without the history. */
  detach(): Tensor { return views.identity(this, "detached"); }

  /** Makes this tensor a leaf, whose `grad` is filled in by `backward()`; or, with `false`, a constant. */
  requireGrad(required = true): this {
    requireTensor("requireGrad", this);
    if (required && this.dtype === "int32") throw new TypeError("An int32 tensor has no gradient.");
    if (required && this.sink?.node.isLeaf) return this;
    if (required && this.sink) throw new Error("A computed tensor cannot become a leaf. detach() it first.");
    this.sink?.node.release();
    this.sink = undefined;
    if (required) recordStep("leaf", [], { outputs: [this] });
    return this;
  }

  /** Adds to the `grad` of every leaf behind this tensor. Only a single number can do without `gradient`. */
  backward(gradient?: Tensor, { retainGraph = false }: { readonly retainGraph?: boolean } = {}): void {
    requireTensor("backward", this);
    const { sink, shape } = this;
    if (!sink) throw new Error("This tensor depends on no leaf. Call requireGrad() on the inputs, and compute it outside noGrad().");
    if (!gradient && this.size !== 1) throw new RangeError(`backward() on ${formatShape(shape)} needs a gradient of that shape. Or sum() first.`);
    if (gradient) requireTensor("backward", gradient);
    requireShape("The gradient", gradient, shape);
    scope(() => backpropagate(sink, gradient ? views.identity(gradient, "detached", this.dtype) : filled(shape, 1, this), retainGraph));
  }

  // Views, which share this tensor's memory.

  /** One size may be -1. Copies only if no strides can show the elements so. */
  reshape(shape: Shape): Tensor { return apply(views.reshapeOp, [this], { shape })[0]; }
  /** Merges the axes from `first` to `last`. */
  flatten(first = 0, last = -1): Tensor {
    if (this.rank === 0) return this.unsqueeze(0);
    const count = this.#axis(last) - this.#axis(first) + 1;
    requireInteger("The number of axes to flatten", count, 1);
    return this.#regroup(this.#axis(first), count, [-1]);
  }
  /** Splits an axis into `sizes`, of which one may be -1. */
  unflatten(axis: number, sizes: Shape): Tensor { return this.#regroup(this.#axis(axis), 1, sizes); }
  /** Drops an axis of size 1. */
  squeeze(axis: number): Tensor {
    if (this.dim(axis) !== 1) throw new RangeError(`Cannot squeeze axis ${axis} of ${formatShape(this.shape)}, whose size is not 1.`);
    return this.#regroup(this.#axis(axis), 1, []);
  }
  unsqueeze(axis: number): Tensor { return this.#regroup(resolveAxis(axis, this.shape, 1), 0, [1]); }
  #regroup(axis: number, count: number, sizes: Shape): Tensor { return apply(views.regroupOp, [this], { axis, count, sizes })[0]; }
  permute(axes: readonly number[]): Tensor { return views.permute(this, axes); }
  transpose(first = -2, second = -1): Tensor { return views.transpose(this, first, second); }
  /** Broadcasts. A size of -1 stays as it is. */
  expand(shape: Shape): Tensor { return apply(views.expandOp, [this], { shape })[0]; }
  /** `start` and `end` are as in `Array.slice`. */
  slice(axis: number, start: number, end?: number, step = 1): Tensor { return apply(views.sliceOp, [this], { axis: this.#axis(axis), start, end, step })[0]; }
  /** One position of an axis, without that axis. */
  select(axis: number, index: number): Tensor { return apply(views.selectOp, [this], { axis: this.#axis(axis), index })[0]; }
  flip(axis: number): Tensor { return apply(views.flipOp, [this], { axis: this.#axis(axis) })[0]; }
  /** Parts of the given sizes, or all of one size but perhaps the last. */
  split(sizes: number | readonly number[], axis = 0): Tensor[] { return views.split(this, sizes, axis); }
  chunk(count: number, axis = 0): Tensor[] {
    requireInteger("The number of chunks", count, 1);
    return this.split(Math.max(1, Math.ceil(this.dim(axis) / count)), axis);
  }
  unbind(axis = 0): Tensor[] { return Array.from({ length: this.dim(axis) }, (_, index) => this.select(axis, index)); }

  // Copies.

  clone(): Tensor { return views.identity(this, "copy"); }
  /** In row-major order without gaps: a view if this tensor is already so. */
  contiguous(): Tensor { return views.identity(this, "dense"); }
  /** Floats are truncated to integers. A view if the dtype is the same. */
  to(dtype: DType): Tensor { return views.identity(this, "same", dtype); }
  fullLike(value: number): Tensor { return apply(fullLikeOp, [this], { value })[0]; }
  pad(axis: number, before: number, after: number, fill: number | "reflect" | "replicate" = 0): Tensor {
    return apply(padOp, [this], { axis: this.#axis(axis), before, after, fill })[0];
  }
  /** Each element `count` times in a row. */
  repeatInterleave(count: number, axis: number): Tensor {
    const at = this.#axis(axis);
    const shape = Array.from({ length: this.rank + 1 }, (_, other) => (other === at + 1 ? count : -1));
    return scope(() => this.unsqueeze(at + 1).expand(shape).flatten(at, at + 1));
  }
  /** The positions of an axis that int32 `indices` name. The axes of `indices` take its place. */
  indexSelect(axis: number, indices: Tensor): Tensor { return apply(indexSelectOp, [this, indices], { axis: this.#axis(axis) })[0]; }
  /** For axis 1, `out[i, j] = this[i, indices[i, j]]`. The other axes of `indices` match this tensor's. */
  gather(axis: number, indices: Tensor): Tensor { return apply(gatherOp, [this, indices], { axis: this.#axis(axis) })[0]; }

  // Arithmetic. Comparisons give 1 or 0.

  /** `this + scale * other` */
  add(other: Tensor | number, scale = 1): Tensor { return binary("add", this, other, scale); }
  sub(other: Tensor | number): Tensor { return binary("add", this, other, -1); }
  mul(other: Tensor | number): Tensor { return binary("mul", this, other); }
  div(other: Tensor | number): Tensor { return binary("div", this, other); }
  maximum(other: Tensor | number): Tensor { return binary("max", this, other); }
  minimum(other: Tensor | number): Tensor { return binary("min", this, other); }
  hypot(other: Tensor | number): Tensor { return binary("hypot", this, other); }
  atan2(other: Tensor | number): Tensor { return binary("atan2", this, other); }
  eq(other: Tensor | number): Tensor { return binary("equal", this, other); }
  ne(other: Tensor | number): Tensor { return scope(() => this.eq(other).eq(0)); }
  lt(other: Tensor | number): Tensor { return binary("less", this, other); }
  le(other: Tensor | number): Tensor { return binary("lessEqual", this, other); }
  gt(other: Tensor | number): Tensor { return binary("less", other, this); }
  ge(other: Tensor | number): Tensor { return binary("lessEqual", other, this); }
  /** `value` where `mask` is not zero. */
  maskedFill(mask: Tensor, value: number): Tensor { return where(mask, value, this); }
  /** Of the last two axes; the others broadcast. */
  matmul(other: Tensor): Tensor { return matmul(this, other); }

  /** `scale * this + shift` in one pass. */
  affine(scale: number, shift: number): Tensor { return unary("affine", this, scale, shift); }
  neg(): Tensor { return this.mul(-1); }
  abs(): Tensor { return unary("abs", this); }
  sign(): Tensor { return unary("sign", this); }
  floor(): Tensor { return unary("floor", this); }
  clamp(low: number = -Infinity, high: number = Infinity): Tensor { return unary("clamp", this, low, high); }
  pow(exponent: number): Tensor { return unary("pow", this, exponent); }
  square(): Tensor { return this.pow(2); }
  sqrt(): Tensor { return unary("sqrt", this); }
  rsqrt(): Tensor { return this.pow(-0.5); }
  reciprocal(): Tensor { return binary("div", 1, this); }
  exp(): Tensor { return unary("exp", this); }
  log(): Tensor { return unary("log", this); }
  sin(): Tensor { return unary("sin", this); }
  cos(): Tensor { return unary("cos", this); }
  erf(): Tensor { return unary("erf", this); }
  tanh(): Tensor { return unary("tanh", this); }
  sigmoid(): Tensor { return unary("sigmoid", this); }
  softplus(): Tensor { return unary("softplus", this); }
  relu(): Tensor { return unary("relu", this); }
  leakyRelu(slope = 0.01): Tensor { return unary("relu", this, slope); }
  elu(alpha = 1): Tensor { return unary("elu", this, alpha); }
  /** The exact form, with erf. */
  gelu(): Tensor { return unary("gelu", this); }
  silu(): Tensor { return scope(() => this.mul(this.sigmoid())); }

  // Reductions, over all axes unless told. int32 is reduced as float32.

  sum(axes?: Axes, keepDims = false): Tensor { return reduce("sum", this, axes, keepDims); }
  mean(axes?: Axes, keepDims = false): Tensor { return reduce("mean", this, axes, keepDims); }
  max(axes?: Axes, keepDims = false): Tensor { return reduce("max", this, axes, keepDims); }
  min(axes?: Axes, keepDims = false): Tensor { return reduce("min", this, axes, keepDims); }
  /** int32; the first of equals. */
  argmax(axis = -1, keepDims = false): Tensor { return reduce("argmax", this, this.#axis(axis), keepDims); }
  /** Divides by the count less `correction`. */
  variance(axes?: Axes, keepDims = false, correction = 1): Tensor { return variance(this, axes, keepDims, correction); }
  /** The Euclidean length. Its gradient at zero is zero. */
  norm(axes?: Axes, keepDims = false): Tensor { return norm(this, axes, keepDims); }
  logSumExp(axes?: Axes, keepDims = false): Tensor { return logSumExp(this, axes, keepDims); }
  cumsum(axis: number): Tensor { return apply(cumsumOp, [this], { axis: this.#axis(axis) })[0]; }
  softmax(axis = -1): Tensor { return softmax(this, axis, false); }
  logSoftmax(axis = -1): Tensor { return softmax(this, axis, true); }

  // Changes in place, for parameters and caches. Views see them; gradients do not pass through them.

  /** Takes the values of a tensor that broadcasts to this one, of one number, or of a flat array. */
  assign(source: Tensor | number | ArrayLike<number>): this {
    if (source instanceof Tensor) {
      changeFrom(this, source, (values) => this.backend.copy(this, values));
      return this;
    }
    beginChange(this);
    if (typeof source === "number") this.backend.fill(this, source);
    else if (source.length !== this.size) throw new RangeError(`Cannot assign ${source.length} values to ${formatShape(this.shape)}.`);
    else if (isDense(this)) this.backend.write(this.storage, this.offset, source);
    else scope(() => this.backend.copy(this, tensor(source, this).reshape(this.shape)));
    return this;
  }
  /** Call it after writing to this tensor with a kernel, so that stale histories and traces are refused. */
  markChanged(): void { beginChange(this); }
  /** `this += scale * other` */
  addInPlace(other: Tensor, scale = 1): this {
    changeFrom(this, other, (values) => this.backend.binary("add", this, this, values, scale));
    return this;
  }
  mulInPlace(other: Tensor | number): this {
    if (typeof other !== "number") changeFrom(this, other, (values) => this.backend.binary("mul", this, this, values));
    else if (this.dtype === "int32") scope(() => this.assign(this.mul(other)));
    else {
      beginChange(this);
      this.backend.unary("affine", this, this, other);
    }
    return this;
  }
}
