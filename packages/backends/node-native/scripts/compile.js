// Builds the addon into prebuilds/. Where that cannot be done it says so, and the rest works on wasm.
// `node scripts/compile.js PLATFORM-ARCH` names the target, which CXX must compile for, and fails instead of skipping.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  compile,
  compileKernels,
  INSTRUCTION_SETS,
  LINK_FLAGS,
  NODE_HEADERS,
  nodeImportLibrary,
  packagePath,
} from "./toolchain.js";

const [required] = process.argv.slice(2);
const target = required ?? `${process.platform}-${process.arch}`;
const [platform, architecture] = target.split("-");
const compiler = process.env.CXX || "c++";
const instructionSets = INSTRUCTION_SETS[architecture];
const linkFlags = LINK_FLAGS[platform];

/** @param {string} source */
function accepts(source) {
  const flags = ["-std=c++20", "-x", "c++", "-fsyntax-only", "-"];
  return spawnSync(compiler, flags, { input: source }).status === 0;
}

function obstacle() {
  if (!instructionSets || !linkFlags || target === "win32-arm64") return `there is no build for ${target}`;
  if (!accepts("#include <thread>\n"))
    return `"${compiler}" is missing or lacks C++20 (set CXX to choose another)`;
  // GCC for Windows does not align the stack for AVX.
  if (platform === "win32" && !accepts("#if !__clang__ || !__MINGW32__\n#error\n#endif\n")) {
    return "Windows needs clang for MinGW, such as MSYS2's CLANG64 (set CXX to its clang++)";
  }
  return undefined;
}

const reason = obstacle();
if (reason && required) {
  console.error(`Cannot build the node-native addon, as ${reason}.`);
  process.exitCode = 1;
} else if (reason || !instructionSets || !linkFlags) {
  console.warn(`Skipping the node-native addon, as ${reason}. The wasm back end will be used instead.`);
} else {
  const folder = mkdtempSync(join(tmpdir(), "melisma-addon-"));
  try {
    const objects = await compileKernels(compiler, instructionSets, folder);
    if (platform === "win32") objects.push(await nodeImportLibrary(folder));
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
