// How the kernels are compiled natively, for the addon and for the tests of other processors.
import { execFile } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

/** @type {{ include_dir: string, def_paths: { node_api_def: string } }} */
const nodeApi = createRequire(import.meta.url)("node-api-headers");
export const NODE_HEADERS = nodeApi.include_dir;

/** @param {string} path */
export const packagePath = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/**
 * The flags of each instruction set, by Node's name for the processor and the entry point in cpp/engine.h.
 * @type {Record<string, Record<string, string[]> | undefined>}
 */
export const INSTRUCTION_SETS = {
  x64: {
    runAvx512: ["-DMELISMA_LANES=16", "-mavx512f", "-mavx512dq", "-mavx2", "-mfma"],
    runAvx2: ["-DMELISMA_LANES=8", "-mavx2", "-mfma", "-mf16c"],
  },
  arm64: { runNeon: ["-DMELISMA_LANES=4"] },
};

const COMMON = ["-std=c++20", "-O2", "-Wall", "-Wno-unused-function", "-Wno-psabi", "-pthread", "-fPIC"];
// The kernels view one memory as floats, integers and vectors, and are vectorised by hand.
const KERNEL = "-ffp-contract=fast -fno-math-errno -fno-strict-aliasing -fno-builtin -fno-tree-vectorize";

/**
 * @param {string} compiler
 * @param {string[]} flags
 */
export async function compile(compiler, flags) {
  const extra = (process.env.CXXFLAGS ?? "").split(/\s+/).filter(Boolean);
  const all = [...COMMON, "-fvisibility=hidden", `-I${packagePath("../kernels/cpp")}`, ...flags, ...extra];
  const { stderr } = await promisify(execFile)(compiler, all);
  process.stderr.write(stderr);
}

/**
 * Compiles one object file into `folder` for each instruction set, and returns their paths.
 * @param {string} compiler
 * @param {Record<string, string[]>} instructionSets
 * @param {string} folder
 */
export function compileKernels(compiler, instructionSets, folder) {
  return Promise.all(
    Object.entries(instructionSets).map(async ([entry, flags]) => {
      const object = `${folder}/${entry}.o`;
      const source = packagePath("cpp/instruction_set.cpp");
      const defines = [`-DMELISMA_ENTRY=${entry}`, "-DMELISMA_THREADS=1"];
      await compile(compiler, [...KERNEL.split(" "), ...flags, ...defines, "-c", source, "-o", object]);
      return object;
    }),
  );
}

/**
 * By Node's name for the system. On Windows the C++ library is linked in, as users have none that fits.
 * @type {Record<string, string[] | undefined>}
 */
export const LINK_FLAGS = {
  linux: ["-shared", "-s"],
  darwin: ["-shared", "-undefined", "dynamic_lookup"],
  win32: ["-shared", "-s", "-static"],
};

/**
 * Windows resolves no symbol at load time without a library that names its module, so this makes one for node.exe.
 * @param {string} folder
 */
export async function nodeImportLibrary(folder) {
  const library = `${folder}/libnode.a`;
  const flags = ["-m", "i386:x86-64", "-d", nodeApi.def_paths.node_api_def, "-l", library];
  await promisify(execFile)(process.env.DLLTOOL || "llvm-dlltool", flags);
  return library;
}
