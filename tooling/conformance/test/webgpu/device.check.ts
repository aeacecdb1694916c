import { webgpu } from "@melisma/backend-webgpu";
import { uniformAt, viewOf, Workspace } from "@melisma/tensor/backend";
import { expect, test } from "vitest";
import { backendOn, newDevice } from "./internals.ts";

const backend = await webgpu();
const read = (view, start = 0, length = view.storage.length) => backend.read(view.storage, start, length);

test.each([3, 100_000])("writes, kernels and reads of %d elements keep their order", async (length) => {
  using workspace = new Workspace(backend);
  const [x, sum] = [workspace.empty([length]), workspace.zeros([length])];
  const values = new Float32Array(length);
  const reads = [];
  for (const value of [1, 10, 100]) {
    backend.write(x.storage, 0, values.fill(value));
    backend.binary("add", sum, sum, x);
    reads.push(read(sum, length - 1, 1));
  }
  expect((await Promise.all(reads)).map(([last]) => last)).toEqual([1, 11, 111]);
});

test("a buffer can be reused while work and a read still wait for its old contents", async () => {
  using workspace = new Workspace(backend);
  const results = workspace.empty([2000, 1]);
  const reads = [];
  // More than one batch holds, and each takes the buffer of the one before.
  for (let i = 0; i < 2000; i++) {
    using brief = new Workspace(backend);
    const x = brief.upload([i]);
    backend.unary("affine", viewOf(results, [1], i), x, 2);
    if (i % 500 === 0) reads.push(read(x));
  }
  expect((await Promise.all(reads)).map(([value]) => value)).toEqual([0, 500, 1000, 1500]);
  expect(await read(results)).toEqual(new Float32Array(2000).map((_, i) => 2 * i));
});

test("small writes that fill a batch are not lost", async () => {
  using workspace = new Workspace(backend);
  const x = workspace.zeros([100, 2000]);
  for (let row = 0; row < 100; row++) backend.write(x.storage, row * 2000, new Float32Array(2000).fill(row));
  expect(await read(x)).toEqual(new Float32Array(200_000).map((_, i) => Math.floor(i / 2000)));
});

test("an output and its inputs may be parts of one storage", async () => {
  using workspace = new Workspace(backend);
  const all = workspace.upload([1, 2, 3, 4, 0, 1, 1, 0, 0, 0, 0, 0]);
  const [a, b, out] = [0, 4, 8].map((offset) => viewOf(all, [1, 2, 2], offset));
  backend.matmul(out, a, b, { residual: b });
  expect([...(await read(all, 8, 4))]).toEqual([2, 2, 5, 3]);
});

test("scatterAdd adds in the order of its indices", async () => {
  using workspace = new Workspace(backend);
  const terms = new Float32Array(5000).map((_, i) => (uniformAt(1, 2, i) - 0.5) * 10 ** (i % 7));
  const indices = new Int32Array(5000).map((_, i) => 3 * uniformAt(3, 4, i));
  const table = workspace.zeros([1, 3, 1]);
  backend.scatterAdd(table, workspace.upload(terms, [1, 5000, 1]), workspace.upload(indices, [1, 5000]));
  const expected = new Float32Array(3);
  for (const [i, index] of indices.entries()) expected[index] += terms[i];
  expect(await read(table)).toEqual(expected);
});

test("an index out of range fails the next read, and no later one", async () => {
  using workspace = new Workspace(backend);
  const table = workspace.upload([1, 2, 3], [1, 3, 1]);
  backend.gather(workspace.empty([1, 2, 1]), table, workspace.upload(Int32Array.of(1, 7), [1, 2]));
  await expect(read(table)).rejects.toThrow(/^Index 7 is out of range for an axis of 3/);
  expect([...(await read(table))]).toEqual([1, 2, 3]);
});

test("a lost device fails the read that waits for it, and all that follows", async () => {
  const device = await newDevice();
  const doomed = backendOn(device);
  using workspace = new Workspace(doomed);
  const x = workspace.zeros([4]);
  const waiting = doomed.read(x.storage, 0, 4);
  device.handle.destroy();
  await expect(waiting).rejects.toThrow(/^The WebGPU device was lost .* call webgpu\(\)/);
  expect(() => doomed.fill(x, 1)).toThrow(/device was lost/);
});

test("a command that the device refuses is an error, not a result", async () => {
  const tooWide = backendOn(await newDevice(), { pageLength: 2 ** 26 });
  using workspace = new Workspace(tooWide);
  const x = viewOf(workspace.empty([2 ** 25 + 1]), [4]);
  tooWide.fill(x, 1);
  await expect(tooWide.read(x.storage, 0, 4)).rejects.toThrow(/refused a command .*binding size/is);
});

test("a tensor of 275 MiB works within the default limits", async () => {
  using workspace = new Workspace(backend);
  const [rows, columns] = [72_001, 1000];
  const x = workspace.empty([rows, columns]);
  backend.random(x, 1, 2);
  const at = (row, column) => uniformAt(1, 2, row * columns + column);
  // The first row, the two that cross from one buffer to the next, and the last.
  const picks = [0, 33_554, 67_108, rows - 1];

  const picked = workspace.empty([1, picks.length, columns]);
  backend.gather(picked, viewOf(x, [1, rows, columns]), workspace.upload(Int32Array.from(picks), [1, 4]));
  const expected = picks.map((row) => new Float32Array(columns).map((_, column) => at(row, column)));
  expect([...(await read(picked))]).toEqual(expected.flatMap((row) => [...row]));
  expect(await read(x, picks[2] * columns, columns)).toEqual(expected[2]);

  const sums = workspace.empty([1, rows, 1]);
  const ones = workspace.upload(new Float32Array(columns).fill(1), [1, columns, 1]);
  backend.matmul(sums, viewOf(x, [1, rows, columns]), ones);
  const found = await read(sums);
  for (const [i, row] of picks.entries()) {
    const sum = expected[i].reduce((a, b) => a + b);
    expect(found[row]).toBeCloseTo(sum, 2);
  }
  expect(found.every((sum) => Math.abs(sum - 500) < 60)).toBe(true);
});
