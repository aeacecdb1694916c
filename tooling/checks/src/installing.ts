import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Package, runtimeDependencies } from "./workspace.ts";

export function checkInstallScripts({ folder, path, manifest }: Package): string[] {
  const scripts = ["preinstall", "install", "postinstall"].filter((name) => manifest.scripts?.[name]);
  // npm compiles whatever has this file, even without a script.
  if (existsSync(join(path, "binding.gyp"))) scripts.push("binding.gyp");
  return scripts.map((name) => `${folder} runs code when it is installed (${name}).`);
}

/** Signal processing must be had without a model, an ONNX runtime or native code. */
export function checkDspIsLight(packages: readonly Package[]): string[] {
  const reached = new Set(["@melisma/dsp"]);
  for (const name of reached) {
    const found = packages.find(({ manifest }) => manifest.name === name);
    for (const dependency of found ? runtimeDependencies(found) : []) reached.add(dependency);
  }
  return [...reached]
    .filter((name) => /onnx|native|model/.test(name))
    .map((name) => `@melisma/dsp brings ${name}.`);
}

/** An address in a lock file would tie everyone to the mirror of whoever wrote it. */
export function checkLockFile(name: string, text: string): string[] {
  const line = text
    .split("\n")
    .findIndex((each) => /https?:\/\//.test(each) && !/^\s*"?deprecated"?:/.test(each));
  return line < 0 ? [] : [`${name}:${line + 1} names a host.`];
}

/** Each of these is for those who ask for it. Takes the paths in a lock file of npm. */
export function checkNothingHeavy(installed: readonly string[]): string[] {
  return installed
    .filter((path) => /node_modules\/(bullmq|ioredis|webgpu|onnxruntime-(?!common$)[^/]+)$/.test(path))
    .map((path) => `${path} is installed for everyone; make it an optional peer.`);
}
