import { defineConfig } from "tsdown";

export default defineConfig({
  entry: { bin: "src/bin.ts", "batch-thread": "src/batch/thread.ts" },
  platform: "node",
  target: "es2022",
  fixedExtension: false,
  dts: false,
  logLevel: "warn",
});
