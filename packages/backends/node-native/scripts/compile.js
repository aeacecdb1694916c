// Builds the addon for this machine into prebuilds/. Where that cannot be done it says so, and the rest works on wasm.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compile, compileKernels, INSTRUCTION_SETS, NODE_HEADERS, packagePath } from "./toolchain.js";

const compiler = process.env.CXX || "c++";
const instructionSets = INSTRUCTION_SETS[process.arch];
/** @type {Record<string, string[] | undefined>} */
const LINK_FLAGS = { linux: ["-shared", "-s"], darwin: ["-bundle", "-undefined", "dynamic_lookup"] };
const linkFlags = LINK_FLAGS[process.platform];
const target = `${process.platform}-${process.arch}`;

function obstacle() {
  if (!instructionSets || !linkFlags) return `there is no build for ${target}`;
  const probe = spawnSync(compiler, ["-std=c++20", "-x", "c++", "-fsyntax-only", "-"], {
    input: "#include <thread>\n",
  });
  return probe.status === 0
    ? undefined
    : `"${compiler}" is missing or lacks C++20 (set CXX to choose another)`;
}

const reason = obstacle();
if (reason || !instructionSets || !linkFlags) {
  console.warn(`Skipping the node-native addon, as ${reason}. The wasm back end will be used instead.`);
} else {
  const folder = mkdtempSync(join(tmpdir(), "melisma-addon-"));
  try {
    const objects = await compileKernels(compiler, instructionSets, folder);
    const addon = packagePath(`prebuilds/${target}.node`);
    mkdirSync(packagePath("prebuilds"), { recursive: true });
    const sources = [`-I${NODE_HEADERS}`, packagePath("cpp/addon.cpp"), ...objects];
    // Renamed into place, since overwriting a loaded addon would crash the process that uses it.
    await compile(compiler, [...sources, ...linkFlags, "-o", `${addon}.partial`]);
    renameSync(`${addon}.partial`, addon);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
