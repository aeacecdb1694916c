// Compiles the kernels to WebAssembly, with and without threads, and embeds each in a TypeScript module.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { commands, runLLVM } from "@yowasp/clang";

const kernelFolder = new URL("../../kernels/cpp/", import.meta.url);
const generatedFolder = new URL("../src/generated/", import.meta.url);
const sources = {
  ...Object.fromEntries(
    readdirSync(kernelFolder).map((name) => [name, readFileSync(new URL(name, kernelFolder))]),
  ),
  "module.cpp": readFileSync(new URL("../cpp/module.cpp", import.meta.url)),
};

// Without loop strength reduction, constant offsets stay in the loads instead of costing an addition each.
const flags = `-std=c++20 -O2 -Wall -Wno-unused-function -msimd128 -mbulk-memory -mnontrapping-fptoint -DMELISMA_LANES=4
  -mno-reference-types -nostdlib -fno-builtin -fno-exceptions -fno-rtti -fno-strict-aliasing -fno-vectorize -fno-slp-vectorize
  -mllvm -disable-lsr -Wl,--no-entry,--strip-all,--import-memory,--export=__heap_base,--stack-first,-z,stack-size=65536`;
/** @type {Record<string, string>} */
const builds = {
  single: "-DMELISMA_THREADS=0",
  threaded: `-DMELISMA_THREADS=1 -matomics -mmutable-globals
    -Wl,--shared-memory,--max-memory=4294967296,--export=__stack_pointer`,
};

await runLLVM(undefined, {}, { fetchProgress() {} }); // Loads the compiler from its package, quietly.
mkdirSync(generatedFolder, { recursive: true });
const wanted = process.argv.slice(2);
for (const name of wanted.length > 0 ? wanted : Object.keys(builds)) {
  const command = `${flags} ${builds[name]} module.cpp -o kernels.wasm`.split(/\s+/);
  // The compiler has printed its errors, and the exception would print every source file after them.
  const files = await Promise.resolve(commands["clang++"](command, sources)).catch(() => process.exit(1));
  const base64 = Buffer.from(/** @type {Uint8Array} */ (files?.["kernels.wasm"])).toString("base64");
  writeFileSync(
    new URL(`${name}.ts`, generatedFolder),
    `export const KERNELS_BASE64: string = "${base64}";\n`,
  );
}
