import { rmSync } from "node:fs";
import { type FileHandle, mkdir, open, readdir, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { explain } from "../errors.ts";

/** Somewhere to put bytes that is either completed or given up. */
export interface ByteOutput {
  write(bytes: Uint8Array): Promise<void>;
  /** Overwrites the first bytes. Pipes and devices cannot. */
  rewriteStart?: (bytes: Uint8Array) => Promise<void>;
  commit(): Promise<void>;
  discard(): Promise<void>;
}

const unfinished = new Set<string>();

function removeUnfinished(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

const ABANDONED_MILLISECONDS = 24 * 3600 * 1000;
const REMEMBERED_FOLDERS = 1000;
const swept = new Set<string>();

/** A writer that is killed leaves its file. Only age tells, as a live one may be on another machine. */
async function removeAbandoned(folder: string): Promise<void> {
  if (swept.has(folder)) return;
  if (swept.size >= REMEMBERED_FOLDERS) swept.clear();
  swept.add(folder);
  for (const name of await readdir(folder)) {
    if (!/^\.melisma-\d+-[a-z\d]+\.tmp$/.test(name)) continue;
    const path = join(folder, name);
    if (Date.now() - (await stat(path)).mtimeMs > ABANDONED_MILLISECONDS) await rm(path);
  }
}

/** Node's recursive `mkdir` never returns where a folder exists but takes no new ones, as below /proc. */
async function makeFolders(folder: string): Promise<void> {
  if (dirname(folder) === folder || (await stat(folder).catch(() => undefined))) return;
  await makeFolders(dirname(folder));
  await mkdir(folder).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "EEXIST") throw error;
  });
}

/** Writes under a hidden name beside `path` and renames on commit, so `path` is never half written. */
export async function createAtomicFile(path: string): Promise<ByteOutput> {
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile()) {
    // A rename would replace the device or named pipe itself.
    const device = await open(path, "w");
    return {
      write: (bytes) => writeAll(device, bytes),
      commit: () => device.close(),
      discard: () => device.close(),
    };
  }
  const target = existing ? await realpath(path) : path;
  await makeFolders(dirname(target));
  // Tidying is a courtesy: a folder that cannot be listed can still be written to.
  await removeAbandoned(dirname(target)).catch(() => {});
  const temporary = join(
    dirname(target),
    `.melisma-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`,
  );
  const file = await open(temporary, "wx", existing ? existing.mode & 0o777 : 0o666);
  if (unfinished.size === 0) process.on("exit", removeUnfinished);
  unfinished.add(temporary);
  const forget = () => {
    unfinished.delete(temporary);
    if (unfinished.size === 0) process.off("exit", removeUnfinished);
  };
  return {
    write: (bytes) => writeAll(file, bytes),
    rewriteStart: (bytes) => writeAll(file, bytes, 0),
    async commit() {
      await file.close();
      await rename(temporary, target);
      forget();
    },
    async discard() {
      await file.close().catch(() => {});
      await rm(temporary, { force: true });
      forget();
    },
  };
}

async function writeAll(file: FileHandle, bytes: Uint8Array, position?: number): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    const length = Math.min(bytes.length - done, 2 ** 30);
    done += (await file.write(bytes, done, length, position === undefined ? null : position + done))
      .bytesWritten;
  }
}

/** Writes a whole file or leaves `path` as it was. Creates missing folders. Text is written as UTF-8. */
export async function writeFileAtomically(path: string, data: Uint8Array | string): Promise<void> {
  let output: ByteOutput | undefined;
  try {
    output = await createAtomicFile(path);
    await output.write(typeof data === "string" ? Buffer.from(data) : data);
    await output.commit();
  } catch (error) {
    await output?.discard();
    throw explain(error, `write ${path}`);
  }
}
