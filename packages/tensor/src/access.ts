// Reading a tensor's values, and changing them in place.
import type { TypedArray, View } from "./backend.ts";
import { copyOf, dense } from "./layout.ts";
import { mode } from "./mode.ts";
import { requireTensor } from "./op.ts";
import { scope } from "./scope.ts";
import { broadcastView } from "./shape.ts";
import type { Tensor } from "./tensor.ts";
import { formatShape } from "./view.ts";

function reading<Result>(x: Tensor, read: (source: Tensor) => Result): Result {
  requireTensor("Reading", x);
  mode.tracer?.refuse("Reading a value that depends on the inputs", x);
  return scope(() => read(dense(x)));
}

export function read(x: Tensor): Promise<TypedArray> {
  return reading(x, ({ backend, storage, offset, size }) => backend.read(storage, offset, size));
}

export function readSync(x: Tensor): TypedArray {
  return reading(x, ({ backend, storage, offset, size }) => {
    if (!backend.hostArray)
      throw new Error(`The ${backend.name} back end cannot be read at once. Await data() instead.`);
    return backend.hostArray(storage).slice(offset, offset + size);
  });
}

export function requireSingle(x: Tensor): Tensor {
  if (x.size !== 1)
    throw new RangeError(`item() needs one element, but the shape is ${formatShape(x.shape)}.`);
  return x;
}

export function beginChange(target: Tensor): void {
  requireTensor("Changing in place", target);
  mode.tracer?.refuse("Changing a tensor in place");
  if (target.shape.some((size, axis) => size > 1 && target.strides[axis] === 0) && target.size > 0) {
    throw new Error(
      "An expanded tensor cannot be changed in place, as its elements share memory. clone() it first.",
    );
  }
  requireNoHistory(target);
  target.allocation.version++;
}

function requireNoHistory(x: Tensor): void {
  if (!mode.recordsGradients || !x.sink || x.sink.node.isLeaf) return;
  throw new Error("Gradients do not pass through a change in place. Use noGrad(), or detach() the tensor.");
}

/** Calls `change` with `source` in the shape of `target`, and in memory that the change leaves alone. */
export function changeFrom(target: Tensor, source: Tensor, change: (source: View) => void): void {
  requireTensor("Changing in place", source);
  requireNoHistory(source);
  beginChange(target);
  if (source.allocation !== target.allocation) change(broadcastView(source, target.shape));
  else scope(() => change(broadcastView(copyOf(source), target.shape)));
}
