// Runs wasm in Chromium, from a Vite build: on two threads with cross-origin isolation, and on one without it.
// CHROMIUM names the browser if it is not on the PATH.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { build, preview } from "vite";

const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};
const PAGES = [
  { name: "isolated", headers: ISOLATION, threads: 2, suites: ["matmul", "conv", "fft", "batchNorm"] },
  { name: "not isolated", headers: {}, threads: 1, suites: ["banded"] },
  {
    name: "no workers",
    headers: { ...ISOLATION, "Content-Security-Policy": "worker-src 'none'" },
    threads: 1,
    suites: ["banded"],
  },
];

const outDir = mkdtempSync(join(tmpdir(), "melisma-browser-"));
const root = fileURLToPath(new URL(".", import.meta.url));
const config = {
  root,
  configFile: false,
  logLevel: "error",
  resolve: { conditions: ["@melisma/source"] },
  build: { outDir },
};
await build(config);
const executablePath = process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, timeout: 120_000 });
try {
  for (const { name, headers, threads, suites } of PAGES) {
    const server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0, headers } });
    try {
      const page = await browser.newPage();
      await page.goto(server.resolvedUrls.local[0]);
      assert.deepEqual(await page.evaluate((names) => globalThis.check(names), suites), {
        threads,
        failures: [],
      });
      console.log(`${name}: passes on ${threads} thread(s)`);
      await page.close();
    } finally {
      await server.close();
    }
  }
} finally {
  await browser.close();
  rmSync(outDir, { recursive: true });
}
