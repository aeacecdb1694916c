import { createHash } from "node:crypto";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const buildOutputs = new Set(["dist", "generated", "prebuilds"]);
const irrelevant = /^(\..*|node_modules|test|__pycache__|.*\.md)$/;

/**
 * Lists what a build reads and what it has written, below the given folders.
 * @param {string[]} folders
 */
export function listFiles(folders) {
  /** @type {{ sources: string[], outputs: string[] }} */
  const files = { sources: [], outputs: [] };
  /** @type {(folder: string, list: string[]) => void} */
  const visit = (folder, list) => {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (irrelevant.test(entry.name)) continue;
      const path = join(folder, entry.name);
      if (entry.isDirectory()) visit(path, buildOutputs.has(entry.name) ? files.outputs : list);
      else list.push(path);
    }
  };
  for (const folder of folders) visit(folder, files.sources);
  return files;
}

/**
 * A value that changes when any of the files is edited, added or removed. It reads no file's content.
 * @param {string[]} paths
 */
export function fingerprint(paths) {
  const hash = createHash("sha256");
  for (const path of paths.toSorted()) {
    const stats = statSync(path, { throwIfNoEntry: false });
    hash.update(`${path}\0${stats?.size}\0${stats?.mtimeMs}\0`);
  }
  return hash.digest("hex");
}
