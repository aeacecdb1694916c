import { existsSync, statSync } from "node:fs";
import { access, constants, mkdir, readdir, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { openWeightFile, writeFileDurably } from "@melisma/tensor/node";
import type { CheckpointStore } from "./training/checkpoint.ts";
import { lossPlot } from "./training/plot.ts";

export interface CheckpointFileOptions {
  /** Goes on from the file, if it exists. Otherwise the first save moves an existing one to `PATH.previous`. */
  readonly resume?: boolean;
  /** The path of an SVG loss plot, drawn again with each checkpoint. */
  readonly plot?: string;
}

/** A kill during a save leaves a temporary file as large as a checkpoint. */
async function removeLeftovers(path: string): Promise<void> {
  const prefix = `.${basename(path)}.`;
  for (const name of await readdir(dirname(path))) {
    if (name.startsWith(prefix) && /^[0-9a-f-]{36}\.tmp$/.test(name.slice(prefix.length))) {
      await rm(join(dirname(path), name), { force: true });
    }
  }
}

/** Keeps a training run's checkpoint in one file, which is replaced atomically. */
export function checkpointFile(
  path: string,
  { resume = false, plot }: CheckpointFileOptions = {},
): CheckpointStore {
  let belongsToRun = resume;
  return {
    async load() {
      // A folder that cannot be written should fail now rather than minutes into the run.
      for (const folder of [dirname(path), dirname(plot ?? path)]) {
        await mkdir(folder, { recursive: true });
        await access(folder, constants.W_OK);
      }
      const folder = [path, plot].find(
        (file) => file && statSync(file, { throwIfNoEntry: false })?.isDirectory(),
      );
      if (folder) throw new Error(`${folder} is a folder; give the path of a file.`);
      await removeLeftovers(path);
      return resume && existsSync(path) ? openWeightFile(path) : undefined;
    },
    async save(checkpoint, history) {
      if (!belongsToRun && existsSync(path)) await rename(path, `${path}.previous`);
      belongsToRun = true;
      await writeFileDurably(path, checkpoint);
      if (plot) await writeFileDurably(plot, lossPlot(history));
    },
  };
}
