// These need a WebGPU adapter, and fail without one. So they are not named *.test.ts, which `npm test` runs.
import { defineConfig } from "vitest/config";
import base from "../../../../vitest.config.ts";

export default defineConfig({
  ...base,
  test: { include: ["tooling/conformance/test/webgpu/*.check.ts"], testTimeout: 900_000 },
});
