import { Workspace } from "@melisma/tensor/backend";
import { expect, test } from "vitest";
import { decodeBase64 } from "../src/base64.ts";
import { wasm } from "../src/index.ts";
import { threadedBackend } from "../src/thread-pool.ts";
import { wasmThreads as inBrowser } from "../src/threads.ts";
import { wasmThreads } from "../src/threads-node.ts";

test.each([0, 1, 2, 3, 256])("decodes the base64 of %i bytes", (length) => {
  const bytes = Uint8Array.from({ length }, (_, i) => 255 - i);
  expect(decodeBase64(Buffer.from(bytes).toString("base64"))).toEqual(bytes);
});

test("contents and host arrays survive the memory's growth", () => {
  const backend = wasm();
  using workspace = new Workspace(backend);
  const small = workspace.upload([1, 2, 3]);
  backend.hostArray(small.storage);
  workspace.empty([2 ** 24]);
  backend.unary("affine", small, small, 2, 1);
  expect([...backend.hostArray(small.storage)]).toEqual([3, 5, 7]);
});

test("computes above 2 GB, where addresses are negative as 32-bit integers", async () => {
  const backend = wasm();
  using workspace = new Workspace(backend);
  for (let part = 0; part < 3; part++) workspace.empty([200 * 2 ** 20]);
  const [x, out] = [0, 1].map(() => workspace.empty([2 ** 25]));
  const square = (view) => ({ ...view, shape: [1, 40, 40], strides: [0, 40, 1] });
  backend.fill(square(x), 0.5);
  backend.matmul(square(out), square(x), square(x));
  expect(new Set(await backend.read(out.storage, 0, 1600))).toEqual(new Set([10]));
});

test("running out of memory is an error that leaves it working", async () => {
  const backend = wasm();
  const before = backend.liveBytes;
  expect(() => backend.allocate("float32", 2 ** 31 - 1)).toThrow(/out of memory.*node-native/);
  expect(backend.liveBytes).toBe(before);
  using workspace = new Workspace(backend);
  expect([...(await backend.read(workspace.zeros([2]).storage, 0, 2))]).toEqual([0, 0]);
});

test("reports the number of threads in use", async () => {
  expect((await wasmThreads({ threads: 3 })).threads).toBe(3);
  expect(await wasmThreads({ threads: 1 })).toBe(wasm());
  await expect(wasmThreads({ threads: 0 })).rejects.toThrow(/threads must be .* but is 0/);
});

test("works on one thread without cross-origin isolation, or where workers are refused", async () => {
  expect(await inBrowser({ threads: 4 })).toBe(wasm());
  const refusing = { mostThreads: 8, processors: 8, startHelper: () => Promise.reject(new Error("refused")) };
  expect(await threadedBackend(refusing, { threads: 5 })).toBe(wasm());
});
