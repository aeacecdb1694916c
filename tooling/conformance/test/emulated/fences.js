// To AddressSanitizer the kernels' heap is one valid mapping. Here all of it is poisoned, and each call is let into
// only its own views, the driver's tables and temporaries, and exactly the working memory that it asks for.
import { driveKernels, OVERREAD_BYTES } from "@melisma/backend-kernels";
import { Heap } from "../../../../packages/backends/kernels/src/heap.ts";

/** Poisoned bytes before each allocation. */
const GAP_BYTES = 4096;
/** Two NaNs: one fills new memory, and one the bytes after it, which a kernel may read but not write. */
const [UNSET, FENCE] = [0x7fc0dead, 0x7fc0fe2c];
const NEEDS_SCRATCH = 1;
const NOT_KERNELS = ["allocate", "free", "write", "read", "hostArray"];

function viewsIn(value) {
  if (typeof value !== "object" || value === null) return [];
  return value.storage ? [value] : Object.values(value).flatMap(viewsIn);
}

/** The start and length in bytes of what a kernel may read of a view, as far as that lies in its storage. */
function reachOf({ storage, offset, shape, strides }) {
  const reaches = shape.map((size, axis) => Math.max(0, size - 1) * strides[axis]);
  const first = reaches.reduce((sum, reach) => sum + Math.min(reach, 0), offset);
  const last = reaches.reduce((sum, reach) => sum + Math.max(reach, 0), offset);
  if (!(first >= 0 && last < storage.length)) return [storage.block.byteOffset, 0];
  return [storage.block.byteOffset + 4 * first, 4 * (last + 1 - first) + OVERREAD_BYTES];
}

class FencedHeap {
  /** True during a kernel's call, when whatever is allocated is the driver's own. */
  opensBlocks = false;
  #host;
  #heap;

  constructor(host) {
    this.#host = host;
    this.#heap = new Heap({
      grow(bytes) {
        const region = host.grow(bytes);
        host.mark(region.start, region.end - region.start, false);
        return region;
      },
    });
  }

  allocate(bytes) {
    const outer = this.#heap.allocate(GAP_BYTES + bytes + OVERREAD_BYTES);
    const { memory } = outer;
    const byteOffset = outer.byteOffset + GAP_BYTES;
    const words = new Int32Array(memory.buffer, byteOffset, (bytes + OVERREAD_BYTES) / 4);
    words.fill(UNSET).fill(FENCE, bytes / 4);
    if (this.opensBlocks) this.#host.mark(byteOffset, words.byteLength, true);
    return { memory, byteOffset, outer, words };
  }

  free({ byteOffset, outer, words }) {
    this.#host.mark(byteOffset, words.byteLength + 8, false);
    this.#heap.free(outer);
    if (words.subarray(-OVERREAD_BYTES / 4).some((word) => word !== FENCE))
      throw new Error("A kernel wrote just past the end of its memory.");
  }
}

/** @param scratchShare Below 1, kernels get less working memory than they are told, to show that this is caught. */
export function fencedBackend(host, scratchShare = 1) {
  const heap = new FencedHeap(host);
  // The driver keeps its largest working memory for every later call, which would hide an overrun.
  function run() {
    host.arguments.fill(0, 1, 3);
    const status = host.run();
    if (status !== NEEDS_SCRATCH) return status;
    const floats = Math.ceil(host.arguments[2]);
    const scratch = heap.allocate(4 * Math.ceil(floats * scratchShare));
    host.arguments.set([scratch.memory.address + scratch.byteOffset, floats], 1);
    const finalStatus = host.run();
    heap.free(scratch);
    return finalStatus;
  }

  const backend = driveKernels({ ...host, run }, heap);
  for (const [name, kernel] of Object.entries(backend)) {
    if (typeof kernel !== "function" || NOT_KERNELS.includes(name)) continue;
    backend[name] = (...operands) => {
      const reaches = viewsIn(operands).flatMap((view) => (view.storage.owner ? [reachOf(view)] : []));
      for (const [start, bytes] of reaches) host.mark(start, bytes, true);
      heap.opensBlocks = true;
      try {
        return kernel(...operands);
      } finally {
        heap.opensBlocks = false;
        // The sanitizer keeps track of whole groups of 8 bytes.
        for (const [start, bytes] of reaches) host.mark(start & ~7, bytes + 16, false);
      }
    };
  }
  return backend;
}
