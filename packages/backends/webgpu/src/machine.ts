import type { DType, Shape, Storage, View } from "@melisma/tensor/backend";
import { denseStrides, sizeOf } from "@melisma/tensor/backend";
import { PARAMETER_BYTES, type Run, type Words } from "./device/batch.ts";
import { type DeviceBuffer, ELEMENT_BYTES } from "./device/buffers.ts";
import type { Device } from "./device/device.ts";
import { reachOf } from "./views.ts";
import { assemble, type Launch, THREADS } from "./wgsl/assemble.ts";

export interface Limits {
  /** Elements in one buffer. A longer storage is made of several, its pages. */
  readonly pageLength: number;
  readonly workgroupsPerDispatch: number;
  /** How many threads may share one sum. */
  readonly lanesPerSum: number;
}

/** What every WebGPU device allows: bindings of 128 MiB, and 65,535 workgroups along a dimension. */
export const DEFAULT_LIMITS: Limits = {
  pageLength: 2 ** 25,
  workgroupsPerDispatch: 65_535,
  lanesPerSum: THREADS,
};

/** A software adapter has few threads to keep busy, and pays dearly for the barriers that sharing a sum needs. */
export const SOFTWARE_LIMITS: Limits = { ...DEFAULT_LIMITS, lanesPerSum: 1 };

/** Shaders index with 32-bit integers. */
export const MAX_ELEMENTS: number = 2 ** 31 - 1;

export function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 0 && value <= MAX_ELEMENTS;
}

class PagedStorage implements Storage {
  readonly dtype: DType;
  readonly length: number;
  readonly byteLength: number;
  readonly pages: readonly DeviceBuffer[];
  /** Undefined once freed. */
  owner: Machine | undefined;

  constructor(owner: Machine, dtype: DType, length: number, pages: readonly DeviceBuffer[]) {
    this.dtype = dtype;
    this.length = length;
    this.byteLength = length * ELEMENT_BYTES;
    this.pages = pages;
    this.owner = owner;
  }
}

const parameterIntegers = new Int32Array(PARAMETER_BYTES / ELEMENT_BYTES);
const parameterFloats = new Float32Array(parameterIntegers.buffer);

/** Storages made of pages, and dispatches on views that each lie within one page. */
export class Machine {
  readonly limits: Limits;
  readonly #device: Device;
  /** The numbers 0, 1 and 0, which stand in for optional operands so that those need no shaders of their own. */
  readonly #constants: PagedStorage;

  constructor(device: Device, limits: Limits) {
    this.limits = limits;
    this.#device = device;
    this.#constants = this.allocate("float32", 3);
    this.write(this.#constants, 0, [0, 1, 0]);
  }

  allocate(dtype: DType, length: number): PagedStorage {
    if (dtype !== "float32" && dtype !== "int32") {
      throw new TypeError(`The webgpu back end has float32 and int32, not ${dtype}; use cpu.`);
    }
    if (!isCount(length))
      throw new RangeError(`A storage holds 0 to ${MAX_ELEMENTS} elements, not ${length}.`);
    this.#device.requireWorking();
    const { pageLength } = this.limits;
    const pages: DeviceBuffer[] = [];
    for (let start = 0; start < length; start += pageLength) {
      pages.push(this.#device.buffers.acquire(Math.min(pageLength, length - start) * ELEMENT_BYTES));
    }
    return new PagedStorage(this, dtype, length, pages);
  }

  /** It works on a failed device too, so that cleaning up does not hide the failure. */
  free(storage: Storage): void {
    const live = this.live(storage);
    live.owner = undefined;
    for (const page of live.pages) this.#device.buffers.release(page);
  }

  live(storage: Storage): PagedStorage {
    if (storage instanceof PagedStorage && storage.owner === this) return storage;
    throw new Error(
      storage instanceof PagedStorage && !storage.owner
        ? "The storage has been freed."
        : "The storage belongs to another back end than this webgpu.",
    );
  }

  write(storage: Storage, offset: number, values: ArrayLike<number>): void {
    const runs = this.#runs(storage, offset, values.length);
    const Type = storage.dtype === "int32" ? Int32Array : Float32Array;
    const isReady = values instanceof Type && values.buffer instanceof ArrayBuffer;
    const words = (isReady ? values : new Type(values)) as Words;
    let done = 0;
    for (const { buffer, start, length } of runs) {
      this.#device.batch.write(buffer, start, words.subarray(done, done + length));
      done += length;
    }
  }

  read(storage: Storage, offset: number, length: number): Promise<Words> {
    const runs = this.#runs(storage, offset, length);
    const target = storage.dtype === "int32" ? new Int32Array(length) : new Float32Array(length);
    return length === 0 ? Promise.resolve(target) : this.#device.read(target, runs);
  }

  /** A dense view with unspecified contents, whose storage the caller frees. */
  empty(shape: Shape, dtype: DType = "float32"): View {
    return { storage: this.allocate(dtype, sizeOf(shape)), offset: 0, shape, strides: denseStrides(shape) };
  }

  /** Lends `use` a source of dense views, which are freed when it returns. */
  withTemporaries(use: (temporary: (shape: Shape, dtype?: DType) => View) => void): void {
    const lent: View[] = [];
    try {
      use((shape, dtype) => lent[lent.push(this.empty(shape, dtype)) - 1]);
    } finally {
      for (const { storage } of lent) this.free(storage);
    }
  }

  constant(value: 0 | 1, shape: Shape): View {
    return { storage: this.#constants, offset: value, shape, strides: shape.map(() => 0) };
  }

  /** [count, 2]: the complex number 1 throughout. */
  complexOnes(count: number): View {
    return { storage: this.#constants, offset: 1, shape: [count, 2], strides: [0, 1] };
  }

  /** Whether a shader can reach all of the view through one binding. */
  isInOnePage(view: View): boolean {
    const { pageLength } = this.limits;
    if (view.storage.length <= pageLength || sizeOf(view.shape) === 0) return true;
    const [first, last] = reachOf(view);
    return Math.floor(first / pageLength) === Math.floor(last / pageLength);
  }

  /** Every view must be in one page. */
  dispatch(launch: Launch): void {
    const { shader, integers = {}, floats = {} } = launch;
    const outputs = Object.values(launch.outputs);
    const device = this.#device;
    device.requireWorking();
    if (outputs.every(({ shape }) => sizeOf(shape) === 0)) return;

    const buffers = shader.reportsFaults ? [device.faultBuffer()] : [];
    const slots: number[] = [];
    let [key, writable, words] = [shader.name, 0, 1];
    for (const view of [...outputs, ...Object.values(launch.inputs)]) {
      const { shape, strides, offset, storage } = view;
      const isEmpty = sizeOf(shape) === 0;
      const page = isEmpty ? 0 : Math.floor(offset / this.limits.pageLength);
      const buffer = (isEmpty ? this.#constants : (storage as PagedStorage)).pages[page];
      // WebGPU forbids a second binding of a buffer that is written, so its other views share the first.
      const shared = buffers.indexOf(buffer);
      const slot = shared >= 0 && shared < writable ? shared : buffers.push(buffer) - 1;
      if (slots.push(slot) <= outputs.length) writable = buffers.length;
      key += ` ${storage.dtype[0]}${shape.length}@${slot}`;
      parameterIntegers[words++] = offset - page * this.limits.pageLength;
      for (let axis = 0; axis < shape.length; axis++) {
        parameterIntegers[words++] = shape[axis];
        parameterIntegers[words++] = strides[axis];
      }
    }
    for (const name in integers) parameterIntegers[words++] = integers[name];
    for (const name in floats) parameterFloats[words++] = floats[name];

    const { pipelines, batch } = device;
    const pipeline = pipelines.pipeline(key, buffers.length, writable, () =>
      assemble(launch, slots, writable),
    );
    const bindings = pipelines.bindGroup(pipeline, buffers);
    const parameters = parameterIntegers.subarray(0, words);
    const { workgroups = Math.ceil(sizeOf(outputs[0].shape) / THREADS) } = launch;
    const most = this.limits.workgroupsPerDispatch;
    for (let first = 0; first < workgroups; first += most) {
      parameters[0] = first;
      batch.dispatch(pipeline.handle, bindings, buffers, parameters, Math.min(most, workgroups - first));
    }
  }

  #runs(storage: Storage, offset: number, length: number): Run[] {
    const { pages } = this.live(storage);
    if (!isCount(offset) || !isCount(length) || offset + length > storage.length) {
      throw new RangeError(
        `${length} elements at ${offset} are out of the bounds of a storage of ${storage.length}.`,
      );
    }
    this.#device.requireWorking();
    const { pageLength } = this.limits;
    const runs: Run[] = [];
    for (let at = offset; at < offset + length; at += runs[runs.length - 1].length) {
      const start = at % pageLength;
      const buffer = pages[(at - start) / pageLength];
      runs.push({ buffer, start, length: Math.min(pageLength - start, offset + length - at) });
    }
    return runs;
  }
}
