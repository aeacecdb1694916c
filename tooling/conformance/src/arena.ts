import {
  type Backend,
  type DType,
  denseStrides,
  formatShape,
  type Shape,
  type Storage,
  sizeOf,
  uniformAt,
  type View,
} from "@melisma/tensor/backend";

/** Odd, so that no view starts on a vector boundary, and longer than four of the widest vectors. */
const GUARD_LENGTH = 67;
const OUTPUT_GUARD = -7777;

export const LAYOUTS = ["dense", "gapped", "stepped", "transposed", "reversed"] as const;

/** "gapped" has space between rows, so it is also a "rows" view. Explicit strides may broadcast or overlap. */
export type Layout = (typeof LAYOUTS)[number] | readonly number[];

export interface ViewOptions {
  readonly layout?: Layout;
  readonly dtype?: DType;
  /** Of the random values: -2 to 2 unless given. Integers are rounded down. */
  readonly range?: readonly [number, number];
  /** Element by element, in row-major order, given the random value that it would have had. */
  readonly values?: (index: number, random: number) => number;
}

export const FAULTS = ["freed", "past the end", "before the start", "too short"] as const;

/** Spoils the view that is made in this turn. */
export interface Fault {
  readonly turn: number;
  readonly kind: (typeof FAULTS)[number];
}

export interface Buffer {
  readonly label: string;
  readonly storage: Storage;
  /** 1 for each element of the storage that a kernel may write. */
  readonly writable: Uint8Array;
}

function stridesOf(shape: Shape, layout: Layout): readonly number[] {
  if (typeof layout !== "string") return layout;
  if (layout === "transposed") return denseStrides(shape.toReversed()).reverse();
  if (layout === "gapped") return denseStrides(shape.map((size) => size + 3));
  return denseStrides(shape).map((stride) => stride * { dense: 1, stepped: 2, reversed: -1 }[layout]);
}

/** Makes a case's views, each between guards, with the same values on every back end. */
export class Arena implements Disposable {
  readonly buffers: Buffer[] = [];
  readonly #backend: Backend;
  readonly #fault: Fault | undefined;
  #freed: Storage | undefined;

  constructor(backend: Backend, fault?: Fault) {
    this.#backend = backend;
    this.#fault = fault;
  }

  /** Surrounded by NaN, which shows in the result if a kernel uses what lies outside. */
  input(shape: Shape, options: ViewOptions = {}): View {
    return this.#make("input", shape, options);
  }

  /** Starts as NaN, which shows if a kernel skips an element or reads it. */
  output(shape: Shape, options: ViewOptions = {}): View {
    const unset = options.dtype === "int32" ? OUTPUT_GUARD : Number.NaN;
    return this.#make("output", shape, { ...options, values: () => unset });
  }

  /** An output that starts with values. */
  inPlace(shape: Shape, options: ViewOptions = {}): View {
    return this.#make("output", shape, options);
  }

  [Symbol.dispose](): void {
    for (const { storage } of this.buffers) if (storage !== this.#freed) this.#backend.free(storage);
  }

  #make(role: "input" | "output", shape: Shape, options: ViewOptions): View {
    const { layout = "dense", dtype = "float32", range: [low, high] = [-2, 2], values } = options;
    const turn = this.buffers.length;
    const strides = stridesOf(shape, layout);
    const reaches = shape.map((size, axis) => Math.max(0, size - 1) * strides[axis]);
    const offset = reaches.reduce((sum, reach) => sum - Math.min(reach, 0), GUARD_LENGTH);
    const length = reaches.reduce((sum, reach) => sum + Math.abs(reach), 1 + 2 * GUARD_LENGTH);
    const contents = dtype === "int32" ? new Int32Array(length) : new Float32Array(length);
    contents.fill(role === "input" && dtype !== "int32" ? Number.NaN : OUTPUT_GUARD);
    const writable = new Uint8Array(length);

    let index = 0;
    const walk = (axis: number, place: number): void => {
      if (axis < shape.length) {
        for (let step = 0; step < shape[axis]; step++) walk(axis + 1, place + step * strides[axis]);
        return;
      }
      const random = low + (high - low) * uniformAt(length, turn, index);
      const value = values ? values(index, random) : random;
      contents[place] = dtype === "int32" ? Math.floor(value) : value;
      writable[place] = role === "output" ? 1 : 0;
      index++;
    };
    if (sizeOf(shape) > 0) walk(0, offset);

    const storage = this.#backend.allocate(dtype, length);
    this.buffers.push({ label: `view ${turn} (${role} ${formatShape(shape)})`, storage, writable });
    this.#backend.write(storage, 0, contents);
    const view = { storage, offset, shape, strides };
    return this.#fault?.turn === turn ? this.#spoil(view, this.#fault.kind) : view;
  }

  #spoil(view: View, kind: Fault["kind"]): View {
    if (kind === "past the end") return { ...view, offset: view.offset + GUARD_LENGTH + 1 };
    if (kind === "before the start") return { ...view, offset: view.offset - GUARD_LENGTH - 1 };
    if (kind === "too short") return { ...view, shape: view.shape.with(0, view.shape[0] - 1) };
    this.#backend.free(view.storage);
    this.#freed = view.storage;
    return view;
  }
}
