/** WebGPU's flags, which Dawn does not make global. */
export const Usage = { mapRead: 1, copySource: 4, copyTarget: 8, uniform: 64, storage: 128 } as const;

export const ELEMENT_BYTES = 4;

export interface DeviceBuffer {
  readonly handle: GPUBuffer;
  readonly id: number;
  readonly bytes: number;
  /** The number of the last batch that has a command on it. */
  lastBatch: number;
}

const SMALLEST_BYTES = 256;
let nextId = 0;

export function createBuffer(device: GPUDevice, bytes: number, usage: number): DeviceBuffer {
  return { handle: device.createBuffer({ size: bytes, usage }), id: nextId++, bytes, lastBatch: -1 };
}

/** Four sizes to an octave, so that a buffer serves similar requests and wastes at most a fifth of itself. */
function sizeClass(bytes: number): number {
  if (bytes <= SMALLEST_BYTES) return SMALLEST_BYTES;
  const step = 2 ** (29 - Math.clz32(bytes));
  return Math.ceil(bytes / step) * step;
}

/**
 * Keeps released buffers for reuse. One may be handed out while commands on its old contents are still waiting,
 * because the device runs commands in order.
 */
export class BufferPool {
  /** Of all its buffers, in use or idle. */
  bytes = 0;
  readonly #create: (bytes: number) => DeviceBuffer;
  readonly #destroy: (buffer: DeviceBuffer) => void;
  readonly #maxIdleBytes: number;
  /** Longest idle first. */
  readonly #idle = new Set<DeviceBuffer>();
  readonly #idleBySize = new Map<number, DeviceBuffer[]>();
  #idleBytes = 0;

  constructor(
    create: (bytes: number) => DeviceBuffer,
    destroy: (buffer: DeviceBuffer) => void,
    maxIdleBytes: number,
  ) {
    this.#create = create;
    this.#destroy = destroy;
    this.#maxIdleBytes = maxIdleBytes;
  }

  acquire(bytes: number): DeviceBuffer {
    const size = sizeClass(bytes);
    const reused = this.#idleBySize.get(size)?.pop();
    if (!reused) {
      const buffer = this.#create(size);
      this.bytes += size;
      return buffer;
    }
    this.#idle.delete(reused);
    this.#idleBytes -= size;
    return reused;
  }

  release(buffer: DeviceBuffer): void {
    const alike = this.#idleBySize.get(buffer.bytes) ?? [];
    this.#idleBySize.set(buffer.bytes, alike);
    alike.push(buffer);
    this.#idle.add(buffer);
    this.#idleBytes += buffer.bytes;
    if (this.#idleBytes <= this.#maxIdleBytes) return;
    for (const oldest of this.#idle) {
      this.#idle.delete(oldest);
      this.#idleBySize.get(oldest.bytes)?.shift();
      this.#idleBytes -= oldest.bytes;
      this.bytes -= oldest.bytes;
      this.#destroy(oldest);
      if (this.#idleBytes <= this.#maxIdleBytes) return;
    }
  }
}
