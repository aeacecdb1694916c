import { defineConfig } from "tsdown";

export default defineConfig({
  entry: "src/bin.ts",
  platform: "node",
  target: "es2022",
  fixedExtension: false,
  dts: false,
  logLevel: "warn",
});
