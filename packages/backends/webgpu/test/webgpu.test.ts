// What can be told without an adapter. tooling/conformance/test/webgpu checks the results.
import { viewOf, Workspace } from "@melisma/tensor/backend";
import { afterEach, describe, expect, test, vi } from "vitest";
import { fakeGpu } from "./fake-gpu.ts";

const MEBIBYTE = 2 ** 20;

afterEach(() => {
  vi.unstubAllGlobals();
  vi.doUnmock("webgpu");
});

/** The entry point in a page that has this `navigator.gpu`, and no back end open yet. */
async function entryWith(gpu) {
  vi.resetModules();
  vi.stubGlobal("navigator", { gpu });
  return (await import("../src/index.ts")).webgpu;
}

async function opened(options?) {
  const fake = fakeGpu(options);
  const webgpu = await entryWith(fake.gpu);
  const backend = await webgpu();
  return { ...fake, webgpu, backend, workspace: new Workspace(backend) };
}

describe("opening", () => {
  test.each([
    [undefined, /no WebGPU/],
    [{ requestAdapter: async () => null }, /found no adapter/],
    [
      { requestAdapter: async () => ({ requestDevice: () => Promise.reject(new Error("busy")) }) },
      /no device \(busy\)/,
    ],
  ])("says what is missing", async (gpu, message) => {
    await expect((await entryWith(gpu))()).rejects.toThrow(message);
  });

  test("names an insecure page as the cause", async () => {
    vi.stubGlobal("isSecureContext", false);
    await expect((await entryWith(undefined))()).rejects.toThrow(/https or localhost/);
  });

  test.each([
    ["ERR_MODULE_NOT_FOUND", /npm install webgpu/],
    ["ERR_DLOPEN_FAILED", /does not load on this machine \(no libc\)/],
  ])("in Node explains %s", async (code, message) => {
    await entryWith(undefined);
    vi.doMock("webgpu", () => ({
      create() {
        throw Object.assign(new Error("no libc"), { code });
      },
    }));
    await expect((await import("../src/node.ts")).webgpu()).rejects.toThrow(message);
  });

  test("gives one back end, refuses a wrong option, and tells software from hardware", async () => {
    const { webgpu, backend } = await opened();
    expect(await webgpu()).toBe(backend);
    expect(backend).toMatchObject({ instructionSet: "Fake", isSoftware: false });
    await expect(webgpu({ powerPreference: "fast" })).rejects.toThrow(/powerPreference .* not "fast"/);
    const software = await opened({ info: { vendor: "google", architecture: "swiftshader" } });
    expect(software.backend).toMatchObject({
      instructionSet: "google swiftshader (software)",
      isSoftware: true,
    });
  });
});

describe("failure", () => {
  test("exhausted memory fails the next read, and leaves the tensors free to go", async () => {
    const { backend, workspace } = await opened({ memoryBytes: 100 * MEBIBYTE });
    const x = workspace.zeros([40 * MEBIBYTE]);
    await expect(backend.read(x.storage, 0, 1)).rejects.toThrow(/ran out of memory with 161 MiB/);
    expect(() => backend.allocate("float32", 1)).toThrow(/ran out of memory/);
    workspace[Symbol.dispose]();
    expect(backend.liveBytes).toBe(0);
  });

  test("after a lost device, asking again opens another", async () => {
    const { backend, workspace, webgpu, lose } = await opened();
    const x = workspace.zeros([1]);
    lose("The driver was reset.");
    await expect(backend.read(x.storage, 0, 1)).rejects.toThrow(/was lost \(The driver was reset\)/);
    vi.stubGlobal("navigator", { gpu: fakeGpu().gpu });
    expect((await webgpu()).allocate("float32", 2).length).toBe(2);
  });

  test("what cannot be done is refused at once", async () => {
    const { backend, workspace } = await opened();
    expect(() => backend.allocate("float64", 1)).toThrow(/float32 and int32, not float64/);
    const n = 2 ** 23 + 1;
    expect(() =>
      backend.rfftMagnitude(workspace.empty([1, (n + 1) / 2]), workspace.empty([1, n]), 1),
    ).toThrow(/transforms up to 8388608 samples/);
    const whole = { size: [1, 2 ** 26], stride: [1, 1], padding: [0, 0] };
    const [out, x] = [workspace.empty([1, 1, 1, 1]), workspace.empty([1, 1, 1, 2 ** 26])];
    expect(() => backend.pool("max", out, x, whole)).toThrow(/window of .* exceeds the 33554432 elements/);
  });
});

describe("planning", () => {
  const geometry = { stride: [1, 1], padding: [0, 3], dilation: [1, 1], groups: 1 };
  const n = 12_345;
  const long = 150_000_001;

  test.each(
    Object.entries({
      transpose: (backend, empty) => backend.copy(empty(n, n), viewOf(empty(n, n), [n, n], 0, [1, n])),
      matmul: (backend, empty) => backend.matmul(empty(1, n, n), empty(1, n, n), empty(1, n, n)),
      conv: (backend, empty) =>
        backend.conv(empty(1, 2, 1, long), empty(1, 3, 1, long), empty(2, 3, 1, 7), geometry),
      convInputGradient: (backend, empty) =>
        backend.convInputGradient(empty(1, 3, 1, long), empty(1, 2, 1, long), empty(2, 3, 1, 7), geometry),
      convWeightGradient: (backend, empty) =>
        backend.convWeightGradient(empty(2, 3, 1, 7), empty(1, 2, 1, long), empty(1, 3, 1, long), geometry),
      sum: (backend, empty) => backend.reduce("sum", empty(1, 1), empty(1, long, 1)),
      softmax: (backend, empty) => backend.softmax(empty(2, long), empty(2, long), false),
      spectra: (backend, empty) => backend.rfftMagnitude(empty(300_000, 257), empty(300_000, 512), 1),
      batchNormGradient(backend, empty) {
        const [image, each] = [() => empty(9, 3, 5e6), () => empty(3)];
        const statistics = { mean: each(), inverseDeviation: each(), weight: each() };
        backend.batchNormGradient(
          { x: image(), weight: each(), bias: each() },
          image(),
          image(),
          statistics,
          image(),
        );
      },
    }),
  )("%s on over 500 MiB keeps within the default limits", async (_, run) => {
    const { backend, workspace, log } = await opened();
    run(backend, (...shape) => workspace.empty(shape));
    expect(Math.max(...log.buffers)).toBe(128 * MEBIBYTE);
    expect(log.dispatches.length).toBeGreaterThan(4);
    expect(log.dispatches.length).toBeLessThan(1500);
    for (const { workgroups, bindings } of log.dispatches) {
      expect(workgroups).toBeLessThanOrEqual(65_535);
      expect(bindings.length).toBeLessThanOrEqual(8);
      const written = bindings.filter(({ type }) => type === "storage").map(({ buffer }) => buffer);
      expect(bindings.filter(({ buffer }) => written.includes(buffer))).toHaveLength(new Set(written).size);
    }
  });

  test("a loop of changing shapes reuses its shaders and buffers, and submits once for each read", async () => {
    const { backend, log } = await opened();
    async function step(length) {
      using workspace = new Workspace(backend);
      const x = workspace.upload(new Float32Array(length * 8), [1, length, 8]);
      const out = workspace.empty([1, length, length]);
      backend.matmul(out, x, viewOf(x, [1, 8, length], 0, [0, 1, 8]));
      backend.unary("tanh", out, out);
      await Promise.all([x, out].map(({ storage }) => backend.read(storage, 0, 8)));
    }
    for (let length = 5; length < 25; length++) await step(length);
    const buffers = log.buffers.length;
    for (let length = 5; length < 25; length++) await step(length);
    expect(log.buffers.length).toBe(buffers);
    expect(backend.counters).toEqual({ dispatches: 80, submissions: 40, readbacks: 80, pipelines: 2 });
    expect([log.dispatches.length, log.submissions, log.shaders.length]).toEqual([80, 40, 2]);
  });

  test("at most 512 MiB of freed buffers are kept", async () => {
    const { backend, log } = await opened();
    backend.free(backend.allocate("float32", 500 * MEBIBYTE));
    expect(log.liveBytes / MEBIBYTE).toBeGreaterThan(380);
    expect(log.liveBytes / MEBIBYTE).toBeLessThan(513);
  });
});
