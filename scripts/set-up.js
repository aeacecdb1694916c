import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fingerprint, listFiles } from "./fingerprint.js";
import { withLock } from "./lock.js";
import { cacheFolder, pnpm, root, toolchain } from "./workspace.js";

/** What to install. Each scope holds the ones before it; only the last has the site and the benchmarks' peers. */
const scopes = {
  cli: ["--filter=melisma", "--filter=@melisma/cli...", "--filter=./packages/**"],
  tests: ["--filter=!@melisma/bench", "--filter=!@melisma/docs"],
  everything: [],
};
/** @typedef {keyof typeof scopes} Scope */

// In node_modules, so that deleting that folder forgets them too.
const installStamp = join(root, "node_modules/.melisma-installed");
const buildStamp = join(root, "node_modules/.melisma-built");

/** @param {string} path */
const inRoot = (path) => join(root, path);
/** @param {string} path */
const readStamp = (path) => (existsSync(path) ? readFileSync(path, "utf8") : "");
const listBuildFiles = () => listFiles(["packages", "apps/cli", "tooling/config"].map(inRoot));

function manifestsFingerprint() {
  const shallow = ["apps", "tooling"].flatMap((group) =>
    readdirSync(inRoot(group), { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .map(({ name }) => join(root, group, name, "package.json")),
  );
  const nested = listBuildFiles().sources.filter((path) => basename(path) === "package.json");
  return fingerprint([
    ...["package.json", "pnpm-lock.yaml", "pnpm-workspace.yaml"].map(inRoot),
    ...shallow,
    ...nested,
  ]);
}

/** @param {Scope} scope */
function isInstalled(scope) {
  const [installedScope = "", manifests] = readStamp(installStamp).split(" ");
  const order = Object.keys(scopes);
  return order.indexOf(installedScope) >= order.indexOf(scope) && manifests === manifestsFingerprint();
}

/** @param {Scope} scope */
function install(scope) {
  const options = ["--config.confirm-modules-purge=false", "--reporter=append-only", "--loglevel=info"];
  pnpm("install the dependencies", ["install", ...options, ...scopes[scope]]);
  writeFileSync(installStamp, `${scope} ${manifestsFingerprint()}`);
}

const sourcesFingerprint = () =>
  toolchain() +
  fingerprint([
    ...listBuildFiles().sources,
    ...["pnpm-lock.yaml", "tsconfig.json", "turbo.json"].map(inRoot),
  ]);
const outputsFingerprint = () => fingerprint(listBuildFiles().outputs);
const isBuilt = () => readStamp(buildStamp) === `${sourcesFingerprint()} ${outputsFingerprint()}`;

function build() {
  console.error("Building; the first time takes a few minutes, as it compiles the kernels…");
  // Taken first, so that an edit made during the build is seen by the next run.
  const sources = sourcesFingerprint();
  const targets = ["--filter=@melisma/cli...", "--filter=./packages/**"];
  pnpm("build", ["exec", "turbo", "run", "build", ...targets, "--concurrency=100%"]);
  writeFileSync(buildStamp, `${sources} ${outputsFingerprint()}`);
}

/**
 * Installs and builds whatever is missing or out of date. When nothing is, it only looks at file times.
 * @param {Scope} scope
 */
export async function setUp(scope) {
  if (isInstalled(scope) && isBuilt()) return;
  mkdirSync(cacheFolder, { recursive: true });
  await withLock(join(cacheFolder, "set-up.lock"), () => {
    if (!isInstalled(scope)) install(scope);
    if (!isBuilt()) build();
  });
}
