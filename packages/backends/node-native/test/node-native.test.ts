import { Workspace } from "@melisma/tensor/backend";
import { afterEach, describe, expect, test, vi } from "vitest";
import { availableInstructionSets, nodeNative } from "../src/index.ts";

afterEach(() => vi.restoreAllMocks());

test("a machine without a binary is told so, and what to use", () => {
  vi.spyOn(process, "arch", "get").mockReturnValue("s390x");
  expect(availableInstructionSets()).toEqual([]);
  expect(() => nodeNative()).toThrow(/no binary for \w+-s390x; use the wasm back end/);
});

describe.runIf(availableInstructionSets().length > 0)("with the addon", () => {
  test("names a bad option", () => {
    expect(() => nodeNative({ threads: 65 })).toThrow(/from 1 to 64, but is 65/);
    expect(() => nodeNative({ instructionSet: "mmx" })).toThrow(/runs .*, not mmx/);
  });

  test("refuses another back end's storage", () => {
    using workspace = new Workspace(nodeNative({ threads: 1 }));
    expect(() => nodeNative({ threads: 2 }).fill(workspace.empty([4]), 0)).toThrow(/another back end/);
  });

  test("more threads than processors give one thread's product, call after call", async () => {
    async function products(threads) {
      const backend = nodeNative({ threads });
      using workspace = new Workspace(backend);
      const [x, sum] = [0, 1].map(() => workspace.zeros([1, 200, 200]));
      for (let call = 0; call < 50; call++) {
        backend.random(x, call, 0);
        backend.matmul(sum, x, x, { residual: sum });
      }
      return backend.read(sum.storage, 0, 200 * 200);
    }
    const [one, five] = [await products(1), await products(5)];
    expect(Math.max(...one.map((value, i) => Math.abs(five[i] / value - 1)))).toBeLessThan(1e-5);
  });

  test("leaves JavaScript's subnormal numbers alone", () => {
    using workspace = new Workspace(nodeNative({ threads: 1 }));
    const { length } = workspace.zeros([2]).storage;
    expect(1e-310 / length).toBeGreaterThan(0);
  });
});
