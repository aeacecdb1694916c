import { createHash } from "node:crypto";
import { createReadStream, type Stats } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { getSystemErrorMap } from "node:util";
import type { Stamp } from "./job.ts";

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** As "Cannot write x: the disk is full; free some space." */
export function cannot(action: string, error: unknown): string {
  const { code, errno = 0 } = error as NodeJS.ErrnoException;
  const cause = code === "ENOSPC" ? "the disk is full; free some space" : getSystemErrorMap().get(errno)?.[1];
  return `Cannot ${action}: ${cause ?? messageOf(error).replace(/\.$/, "")}.`;
}

export function statIfThere(path: string): Promise<Stats | undefined> {
  return stat(path).catch(() => undefined);
}

export function stampOf({ size, mtimeMs }: Stats): Stamp {
  return { size, modifiedMs: mtimeMs };
}

export function digestOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex");
}

export async function digestOfFile(path: string): Promise<string> {
  const hash = createHash("sha256");
  try {
    for await (const chunk of createReadStream(path)) hash.update(chunk);
  } catch (error) {
    throw new Error(cannot(`read ${path}`, error));
  }
  return hash.digest("hex");
}

/** Where a path leads, without links or `..`, even if its last parts do not exist yet. */
export async function realLocation(path: string): Promise<string> {
  const missing: string[] = [];
  for (let known = resolve(path); ; known = dirname(known)) {
    const real = await realpath(known).catch(() => undefined);
    if (real !== undefined || known === dirname(known)) return join(real ?? known, ...missing);
    missing.unshift(basename(known));
  }
}

/** Puts each pair's second path in place of its first. The longest goes first, as one may begin with another. */
export function renamePaths(message: string, pairs: readonly (readonly [string, string])[]): string {
  const [longest, ...others] = pairs.toSorted(([a], [b]) => b.length - a.length);
  if (!longest) return message;
  return message
    .split(longest[0])
    .map((part) => renamePaths(part, others))
    .join(longest[1]);
}
