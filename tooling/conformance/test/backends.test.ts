import { availableInstructionSets, nodeNative } from "@melisma/backend-node-native";
import { wasm } from "@melisma/backend-wasm";
import { wasmThreads } from "@melisma/backend-wasm/threads";
import type { Backend } from "@melisma/tensor";
import { beforeAll, describe, expect, test } from "vitest";
import { suites } from "../src/index.ts";

const backends = {
  wasm,
  "wasm on 2 threads": () => wasmThreads({ threads: 2 }),
  ...Object.fromEntries(
    availableInstructionSets().flatMap((instructionSet) =>
      [1, 2].map((threads) => [
        `node-native ${instructionSet} ×${threads}`,
        () => nodeNative({ instructionSet, threads }),
      ]),
    ),
  ),
};

describe.each(Object.keys(backends))("%s", (name) => {
  let backend: Backend;
  beforeAll(async () => {
    backend = await backends[name]();
  });

  test.each(Object.keys(suites))("%s", async (suite) => {
    const failures = await suites[suite](backend);
    expect(failures.length, failures.slice(0, 25).join("\n")).toBe(0);
  });
});
