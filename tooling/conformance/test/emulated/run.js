// Runs the conformance suite on builds of the kernels that this machine cannot load as an addon. Arguments choose
// among the builds below; the default is all.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { driveKernels } from "@melisma/backend-kernels";
import {
  compile,
  compileKernels,
  INSTRUCTION_SETS,
  NODE_HEADERS,
  packagePath,
} from "../../../../packages/backends/node-native/scripts/toolchain.js";
import { suites } from "../../src/index.ts";
import { fencedBackend } from "./fences.js";
import { remoteHost } from "./remote-host.js";
import { uncaughtStrays } from "./stray-accesses.js";

const SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
const BUILDS = {
  neon: {
    compiler: "aarch64-linux-gnu-g++",
    flags: INSTRUCTION_SETS.arm64.runNeon,
    linkFlags: ["-static"],
    emulator: ["qemu-aarch64"],
  },
  // No emulator has AVX-512, so its code runs here with each vector split in two.
  "16-lanes": { compiler: "g++", flags: ["-DMELISMA_LANES=16", "-mavx2", "-mfma"] },
  sanitized: {
    compiler: "g++",
    flags: [...INSTRUCTION_SETS.x64.runAvx2, ...SANITIZERS],
    linkFlags: SANITIZERS,
    fenced: true,
  },
};

const here = (file) => fileURLToPath(new URL(file, import.meta.url));

async function countFailures(name, folder, mapFile) {
  const { compiler, flags, linkFlags = [], emulator = [], fenced } = BUILDS[name];
  const objects = await compileKernels(compiler, { runUnderTest: flags }, folder);
  const sources = [`-I${packagePath("cpp")}`, here("runner.cpp"), ...objects];
  await compile(compiler, [...sources, ...linkFlags, "-o", `${folder}/runner`]);
  const command = [...emulator, `${folder}/runner`];
  const startHost = (threads) => remoteHost({ name, command, parent: folder, mapFile, threads });
  const failures = fenced ? uncaughtStrays(startHost) : [];
  // On two threads, the first one's working memory ends where the second one's starts, and no fence is between.
  for (const threads of fenced ? [1, 2] : [2]) {
    const host = startHost(threads);
    const backend = fenced ? fencedBackend(host) : driveKernels(host);
    for (const suite of Object.values(suites)) failures.push(...(await suite(backend)));
    host.close();
  }
  console.log([`${name}: ${failures.length} failures`, ...failures.slice(0, 25)].join("\n  "));
  return failures.length;
}

const folder = mkdtempSync(join(tmpdir(), "melisma-emulated-"));
try {
  await compile("g++", [`-I${NODE_HEADERS}`, here("map_file.cpp"), "-shared", "-o", `${folder}/map.node`]);
  const mapFile = createRequire(import.meta.url)(`${folder}/map.node`);
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BUILDS)) {
    mkdirSync(`${folder}/${name}`);
    if ((await countFailures(name, `${folder}/${name}`, mapFile)) > 0) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
