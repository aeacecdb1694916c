import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fingerprint, listFiles } from "../../../scripts/fingerprint.js";
import { withLock } from "../../../scripts/lock.js";
import { bundleForBrowser } from "../src/bundle.ts";
import { checkDirection, checkImports } from "../src/direction.ts";
import { checkDspIsLight, checkInstallScripts, checkLockFile, checkNothingHeavy } from "../src/installing.ts";
import { findPackages } from "../src/workspace.ts";
import { tree } from "./tree.ts";

test.each([
  ["packages/tts", "packages/dsp", 0],
  ["packages/tts", "packages/models/voice", 0],
  ["apps/cli", "packages/tts", 0],
  ["packages/backends/wasm", "packages/tensor", 0],
  ["packages/tts", "packages/a-new-task", 1],
  ["packages/dsp", "packages/enhance", 1],
  ["packages/tensor", "packages/backends/cpu", 1],
  ["packages/backends/wasm", "packages/audio", 1],
  ["packages/enhance", "apps/cli", 1],
])("%s depending on %s makes %i problems", (importer, imported, count) => {
  const root = tree({
    [`${importer}/package.json`]: { name: "a", dependencies: { b: "1" } },
    [`${imported}/package.json`]: { name: "b" },
  });
  expect(checkDirection(findPackages(root))).toHaveLength(count);
});

test("imports may not go around the manifest", () => {
  const root = tree({
    "packages/dsp/package.json": { name: "a", dependencies: { b: "1" }, devDependencies: { bc: "1" } },
    "packages/dsp/src/x.ts": `import "b/node"; import "./y.ts"; export * from "../../tts/src/z.ts"; await import("bc");`,
  });
  expect(findPackages(root).flatMap(checkImports)).toEqual([
    expect.stringContaining("z.ts, outside its package"),
    expect.stringContaining("bc, which is not among"),
  ]);
});

test("a Node module behind a main entry is found, however lazily it is imported", async () => {
  const root = tree({
    "package.json": { name: "a", exports: { ".": "./index.js" } },
    "index.js": `export const load = () => import("./files.js");`,
    "files.js": `export { readFile } from "node:fs";`,
  });
  expect((await bundleForBrowser("a", root)).problems).toEqual([expect.stringContaining("node:fs")]);
});

test("install scripts, heavy dependencies of dsp and hosts in lock files are found", () => {
  const packages = findPackages(
    tree({
      "packages/dsp/package.json": { name: "@melisma/dsp", dependencies: { b: "1" } },
      "packages/audio/package.json": {
        name: "b",
        scripts: { postinstall: "x" },
        dependencies: { "onnxruntime-web": "1" },
      },
    }),
  );
  expect(packages.flatMap(checkInstallScripts)).toEqual([expect.stringContaining("postinstall")]);
  expect(checkDspIsLight(packages)).toEqual(["@melisma/dsp brings onnxruntime-web."]);
  const lock = "  deprecated: see https://example.com\n  tarball: https://example.com/a.tgz";
  expect(checkLockFile("lock", lock)).toEqual(["lock:2 names a host."]);
});

test("a queue, Dawn or an ONNX runtime among what is installed is found", () => {
  const light = ["node_modules/onnxruntime-common", "node_modules/@melisma/backend-webgpu"];
  const heavy = ["node_modules/bullmq", "node_modules/a/node_modules/webgpu", "node_modules/onnxruntime-web"];
  expect(checkNothingHeavy([...light, ...heavy]).map((problem) => problem.split(" ")[0])).toEqual(heavy);
});

test("set-up notices edited, added and removed sources, but not tests or outputs", () => {
  const root = tree({ "a/src/x.ts": "1", "a/dist/x.js": "1" });
  const current = () => fingerprint(listFiles([root]).sources);
  const seen = [current()];
  tree(
    { "a/test/x.test.ts": "1", "a/dist/x.js": "22", "a/src/generated/k.ts": "1", "a/README.md": "1" },
    root,
  );
  expect(current()).toBe(seen[0]);
  for (const change of [{ "a/src/x.ts": "22" }, { "a/cpp/k.cpp": "1" }]) {
    tree(change, root);
    seen.push(current());
  }
  rmSync(join(root, "a/src/x.ts"));
  expect(new Set([...seen, current()]).size).toBe(4);
});

test("set-up takes over the lock of a process that has died", async () => {
  const root = tree({ lock: String(2 ** 30) });
  let runs = 0;
  await withLock(join(root, "lock"), () => runs++);
  expect(runs).toBe(1);
  expect(listFiles([root]).sources).toEqual([]);
});
