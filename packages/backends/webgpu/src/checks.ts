import type { DType, Epilogue, Shape, View } from "@melisma/tensor/backend";
import { formatShape, isDense, sameShape, sizeOf } from "@melisma/tensor/backend";
import { isCount, MAX_ELEMENTS, type Machine } from "./machine.ts";
import { reachOf, spread } from "./views.ts";

const MAX_AXES = 8;

/** An {@link Epilogue} with nothing left out, and both views in the shape of the output. */
export interface Ending {
  readonly bias: View;
  readonly residual: View;
  readonly slope: number;
}

/** Checks one kernel's arguments. A shader that strays is not stopped; it just computes something else. */
export class Checks {
  readonly #machine: Machine;
  readonly #kernel: string;

  constructor(machine: Machine, kernel: string) {
    this.#machine = machine;
    this.#kernel = kernel;
  }

  fail(cause: string): never {
    throw new RangeError(`${this.#kernel}: ${cause}.`);
  }

  /** The shape of `view`, which must have this many axes. */
  axes({ shape }: View, count: number): Shape {
    if (shape.length !== count) this.fail(`expected ${count} axes, but got ${formatShape(shape)}`);
    return shape;
  }

  atLeast(minimum: number, name: string, ...values: number[]): void {
    if (values.every((value) => isCount(value) && value >= minimum)) return;
    this.fail(`${name} must be whole and at least ${minimum}, but got ${values.join(", ")}`);
  }

  strided(view: View, expected: Shape, dtype: DType = "float32"): View {
    const storage = this.#machine.live(view.storage);
    const { offset, shape, strides } = view;
    if (storage.dtype !== dtype) this.fail(`expected ${dtype}, but got ${storage.dtype}`);
    if (!sameShape(shape, expected)) {
      this.fail(`expected the shape ${formatShape(expected)}, but got ${formatShape(shape)}`);
    }
    if (shape.length > MAX_AXES) this.fail(`${formatShape(shape)} has more than ${MAX_AXES} axes`);
    const isWhole = shape.every((size, axis) => isCount(size) && isCount(Math.abs(strides[axis])));
    const size = sizeOf(shape);
    if (isWhole && size === 0) return view;
    const [first, last] = reachOf(view);
    if (!isWhole || !isCount(first) || last >= storage.length || size > MAX_ELEMENTS) {
      const layout = `${formatShape(shape)} with strides ${formatShape(strides)} at offset ${offset}`;
      this.fail(`a view of ${layout} is out of the bounds of its ${storage.length} elements`);
    }
    return view;
  }

  dense(view: View, shape: Shape = view.shape, dtype: DType = "float32"): View {
    this.strided(view, shape, dtype);
    if (!isDense(view)) this.fail(`expected a dense view, but got strides ${formatShape(view.strides)}`);
    return view;
  }

  /** A dense view, or `fallback` throughout in place of a missing one. */
  optional(view: View | undefined, shape: Shape, fallback: 0 | 1): View {
    return view ? this.dense(view, shape) : this.#machine.constant(fallback, shape);
  }

  rows(view: View, count: number, length: number): View {
    this.strided(view, [count, length]);
    if (count > 0 && length > 1 && view.strides[1] !== 1) this.fail("the last axis must have stride 1");
    return view;
  }

  /** Checks a dense output together with its epilogue. */
  ending(out: View, channelAxis: number, { bias, residual, reluSlope = 1 }: Epilogue = {}): Ending {
    const { shape } = this.dense(out);
    return {
      bias: spread(this.optional(bias, [shape[channelAxis]], 0), shape, channelAxis),
      residual: this.optional(residual, shape, 0),
      slope: reluSlope,
    };
  }
}
