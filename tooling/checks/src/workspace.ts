import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const repositoryRoot: string = fileURLToPath(new URL("../../..", import.meta.url));

type Versions = Readonly<Record<string, string>>;

export interface Manifest {
  readonly name: string;
  readonly description?: string;
  readonly private?: boolean;
  readonly exports?: Readonly<Record<string, unknown>>;
  readonly scripts?: Readonly<Record<string, string>>;
  readonly dependencies?: Versions;
  readonly optionalDependencies?: Versions;
  readonly peerDependencies?: Versions;
}

export interface Package {
  /** From the root, with forward slashes: `packages/backends/wasm`. */
  readonly folder: string;
  readonly path: string;
  readonly manifest: Manifest;
}

/** Every package that is published, at any depth below packages/ and apps/. */
export function findPackages(root: string): Package[] {
  function below(folder: string): Package[] {
    const path = join(root, folder);
    if (!existsSync(path)) return [];
    const manifest = join(path, "package.json");
    if (existsSync(manifest)) return [{ folder, path, manifest: JSON.parse(readFileSync(manifest, "utf8")) }];
    return readdirSync(path, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && entry.name !== "node_modules")
      .flatMap(({ name }) => below(`${folder}/${name}`));
  }
  return ["packages", "apps"].flatMap(below).filter(({ manifest }) => !manifest.private);
}

/** What a user gets, or is asked to bring, with the package. */
export function runtimeDependencies({ manifest }: Package): string[] {
  return Object.keys({
    ...manifest.dependencies,
    ...manifest.optionalDependencies,
    ...manifest.peerDependencies,
  });
}

/** The packages whose main entry must work in a browser. */
export function runsInBrowsers({ folder, manifest }: Package): boolean {
  return folder !== "packages/backends/node-native" && manifest.exports?.["."] !== undefined;
}

export function report(subject: string, problems: readonly string[]): void {
  for (const problem of problems) console.error(`✗ ${problem}`);
  if (problems.length > 0) process.exitCode = 1;
  else console.log(`✓ ${subject}`);
}

export interface Entry {
  /** As a user imports it: `@melisma/audio/node`. */
  readonly specifier: string;
  /** The export condition that selects this file, if the entry has several files. */
  readonly condition?: string;
  readonly source: string;
}

/** The modules that a package exports, as opposed to weights and other files. */
export function entriesOf({ path, manifest }: Package): Entry[] {
  function below(specifier: string, target: unknown, condition?: string): Entry[] {
    if (typeof target !== "object" || target === null) return [];
    return Object.entries(target).flatMap(([key, value]) =>
      key === "@melisma/source"
        ? { specifier, condition, source: join(path, value) }
        : below(specifier, value, key === "default" ? condition : key),
    );
  }
  return Object.entries(manifest.exports ?? {}).flatMap(([subpath, target]) =>
    below(manifest.name + subpath.slice(1), target),
  );
}
