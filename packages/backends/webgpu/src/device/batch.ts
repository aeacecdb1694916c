import { createBuffer, type DeviceBuffer, ELEMENT_BYTES, Usage } from "./buffers.ts";

/** The most that one dispatch's parameters may take. */
export const PARAMETER_BYTES = 1024;
/** WebGPU's alignment for the offset of a uniform binding. */
const SLOT_BYTES = 256;
const INLINE_BYTES = 2 ** 18;
/** Enough to spread the cost of a submission, and few enough that the device starts while the host goes on. */
const MAX_DISPATCHES = 256;
/** The driver holds a copy of whatever was written until the next submission. */
const MAX_WRITTEN_BYTES = 2 ** 26;

export type Words = Float32Array<ArrayBuffer> | Int32Array<ArrayBuffer>;

/** A run of elements in one buffer. */
export interface Run {
  readonly buffer: DeviceBuffer;
  readonly start: number;
  readonly length: number;
}

/** Collects commands, and submits many at once. They take effect in the order in which they were given. */
export class Batch {
  /** What travels with the commands: each dispatch's parameters, and small writes. */
  readonly inline: GPUBuffer;
  readonly #inlineBytes = new Uint8Array(INLINE_BYTES);
  readonly #device: GPUDevice;
  readonly #counters: { dispatches: number; submissions: number };
  #encoder: GPUCommandEncoder | undefined;
  #pass: GPUComputePassEncoder | undefined;
  #number = 0;
  #dispatches = 0;
  #inlineEnd = 0;
  #writtenBytes = 0;

  constructor(device: GPUDevice, counters: { dispatches: number; submissions: number }) {
    this.#device = device;
    this.#counters = counters;
    const usage = Usage.uniform | Usage.copySource | Usage.copyTarget;
    this.inline = createBuffer(device, INLINE_BYTES + PARAMETER_BYTES, usage).handle;
  }

  /** `bindings` holds `buffers`, and a window on `inline` that is moved to the parameters. */
  dispatch(
    pipeline: GPUComputePipeline,
    bindings: GPUBindGroup,
    buffers: readonly DeviceBuffer[],
    parameters: Words,
    workgroups: number,
  ): void {
    const offset = this.#carry(parameters);
    this.#pass ??= this.#commands().beginComputePass();
    this.#pass.setPipeline(pipeline);
    this.#pass.setBindGroup(0, bindings, [offset]);
    this.#pass.dispatchWorkgroups(workgroups);
    for (const buffer of buffers) buffer.lastBatch = this.#number;
    this.#counters.dispatches++;
    if (++this.#dispatches === MAX_DISPATCHES) this.submit();
  }

  write(target: DeviceBuffer, start: number, values: Words): void {
    // A write through the queue overtakes this batch, whose commands may still need the old contents.
    if (target.lastBatch === this.#number && values.byteLength <= INLINE_BYTES / 4) {
      const offset = this.#carry(values);
      const bytes = values.byteLength;
      this.#commands().copyBufferToBuffer(this.inline, offset, target.handle, start * ELEMENT_BYTES, bytes);
      target.lastBatch = this.#number;
      return;
    }
    this.submitWorkOn(target);
    const { buffer, byteOffset, byteLength } = values;
    this.#device.queue.writeBuffer(target.handle, start * ELEMENT_BYTES, buffer, byteOffset, byteLength);
    this.#writtenBytes += byteLength;
    if (this.#writtenBytes > MAX_WRITTEN_BYTES) this.submit();
  }

  /** To the start of `target`. */
  copy(target: DeviceBuffer, { buffer, start, length }: Run): void {
    const [offset, bytes] = [start * ELEMENT_BYTES, length * ELEMENT_BYTES];
    this.#commands().copyBufferToBuffer(buffer.handle, offset, target.handle, 0, bytes);
    buffer.lastBatch = target.lastBatch = this.#number;
  }

  submitWorkOn(buffer: DeviceBuffer): void {
    if (buffer.lastBatch === this.#number) this.submit();
  }

  submit(): void {
    if (!this.#encoder && this.#writtenBytes === 0) return;
    const { queue } = this.#device;
    if (this.#inlineEnd > 0) queue.writeBuffer(this.inline, 0, this.#inlineBytes.buffer, 0, this.#inlineEnd);
    queue.submit([this.#commands().finish()]);
    this.#encoder = undefined;
    this.#dispatches = this.#inlineEnd = this.#writtenBytes = 0;
    this.#number++;
    this.#counters.submissions++;
  }

  /** Gives the offset in `inline` at which this batch will find the values. It may begin a new batch. */
  #carry({ buffer, byteOffset, byteLength }: Words): number {
    if (this.#inlineEnd + byteLength > INLINE_BYTES) this.submit();
    const offset = this.#inlineEnd;
    this.#inlineBytes.set(new Uint8Array(buffer, byteOffset, byteLength), offset);
    this.#inlineEnd += Math.ceil(byteLength / SLOT_BYTES) * SLOT_BYTES;
    return offset;
  }

  /** The encoder, outside any pass. */
  #commands(): GPUCommandEncoder {
    this.#pass?.end();
    this.#pass = undefined;
    this.#encoder ??= this.#device.createCommandEncoder();
    return this.#encoder;
  }
}
