// A smaller part in Chromium, from a Vite build. CHROMIUM names the browser if it is not on the PATH.
import { execSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { build, preview } from "vite";
import { afterAll, expect, test } from "vitest";

const outDir = mkdtempSync(join(tmpdir(), "melisma-webgpu-"));
const config = {
  root: fileURLToPath(new URL("page", import.meta.url)),
  configFile: false,
  logLevel: "error",
  resolve: { conditions: ["@melisma/source", "browser"] },
  build: { outDir, minify: false, target: "es2022" },
  esbuild: { target: "es2022" },
  preview: { host: "127.0.0.1", port: 0 },
};
await build(config);
const server = await preview(config);
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim(),
  args: ["--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader"],
  timeout: 120_000,
});
afterAll(async () => {
  await browser.close();
  await server.close();
  rmSync(outDir, { recursive: true });
}, 120_000);
const page = await browser.newPage();
await page.goto(server.resolvedUrls.local[0], { timeout: 120_000 });
const check = (kind, name?) => page.evaluate(([kind, name]) => globalThis.checks[kind](name), [kind, name]);

test.each(["ops", "banded", "compact"])("the suite %s", async (name) => {
  expect(await check("suite", name)).toEqual([]);
});

test("functions keep their digits", async () => {
  expect(await check("accuracy")).toEqual([]);
});

test.each(["bottleneck", "training", "detection"])("%s agrees with cpu", async (name) => {
  const { error, leakedBytes } = await check("model", name);
  expect(error).toBeLessThan(1e-4);
  expect(leakedBytes).toBe(0);
});
