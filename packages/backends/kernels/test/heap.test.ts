import { uniformAt } from "@melisma/tensor/backend";
import { expect, test } from "vitest";
import { ALIGNMENT, Heap } from "../src/heap.ts";

/** One memory that grows in place, as WebAssembly's does. */
function growing() {
  const memory = { buffer: new ArrayBuffer(0), address: 0 };
  const source = {
    end: 0,
    grow(bytes) {
      const start = source.end;
      source.end += Math.max(bytes, 4096);
      return { memory, start, end: source.end };
    },
  };
  return source;
}

test("blocks never overlap, and all merge again when freed", () => {
  const source = growing();
  const heap = new Heap(source);
  const live = [];
  let draws = 0;
  const random = () => uniformAt(1, 2, draws++);
  for (let step = 0; step < 20_000; step++) {
    if (live.length > 200 * random() + 20) {
      heap.free(live.splice(Math.floor(random() * live.length), 1)[0].block);
      continue;
    }
    const bytes = Math.floor(2 ** (20 * random()));
    const block = heap.allocate(bytes);
    const [start, end] = [block.byteOffset, block.byteOffset + bytes];
    const fits = start % ALIGNMENT === 0 && end <= source.end;
    if (!fits || live.some((other) => start < other.end && other.start < end)) expect.fail(`step ${step}`);
    live.push({ block, start, end });
  }
  // About 50 blocks of 75 kB on average were live at a time, of 10,000 allocated.
  expect(source.end).toBeLessThan(20e6);
  for (const { block } of live) heap.free(block);
  const { end } = source;
  expect(heap.allocate(end).byteOffset).toBe(0);
  expect(source.end).toBe(end);
});

test("separate memories are aligned by address, and given back once much is free", () => {
  const held = new Set();
  const heap = new Heap({
    grow(bytes) {
      const memory = { buffer: new ArrayBuffer(0), address: 2 ** 40 + held.size * 2 ** 32 + 16 };
      held.add(memory);
      return { memory, start: 48, end: 48 + bytes };
    },
    release: (memory) => held.delete(memory),
  });
  const blocks = [0, 1, 2].map(() => heap.allocate(2 ** 29));
  expect(blocks.map((block) => (block.memory.address + block.byteOffset) % ALIGNMENT)).toEqual([0, 0, 0]);
  for (const block of blocks) heap.free(block);
  expect(held.size).toBe(2);
});
