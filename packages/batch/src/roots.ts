import { realpath, stat } from "node:fs/promises";
import { join, sep } from "node:path";
import { cannot, realLocation } from "./files.ts";

/** Gives the real location of a path, or throws if that may not be touched. */
export type Locate = (path: string) => Promise<string>;

export async function confineTo(folders: readonly string[]): Promise<Locate> {
  if (folders.length === 0) throw new RangeError("A worker needs at least one root folder.");
  const roots: string[] = [];
  for (const folder of folders) {
    try {
      if (!(await stat(folder)).isDirectory()) throw new Error("it is not a folder");
      roots.push(await realpath(folder));
    } catch (error) {
      throw new Error(cannot(`use ${folder} as a root`, error));
    }
  }
  return async (path) => {
    const real = await realLocation(path);
    if (roots.some((root) => real.startsWith(join(root, sep)))) return real;
    throw new Error(
      `the worker refuses ${path}, which leads outside its roots (${roots.join(", ")}); move it there, or give the worker another --root.`,
    );
  };
}
