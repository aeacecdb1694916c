import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { type Package, repositoryRoot } from "./workspace.ts";

/** Packs the built packages into `folder`, and returns their files in the same order. */
export function pack(packages: readonly Package[], folder: string): string[] {
  const filters = packages.map(({ manifest }) => `--filter=${manifest.name}`);
  const pnpm = [join(repositoryRoot, "scripts/pnpm.js"), ...filters, "pack", "--out", join(folder, "%s.tgz")];
  execFileSync(process.execPath, pnpm, { stdio: "pipe" });
  return packages.map(({ manifest }) => join(folder, `${manifest.name.slice(1).replace("/", "-")}.tgz`));
}
