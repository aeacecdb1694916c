import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

/** @param {string} path */
function isAbandoned(path) {
  try {
    const holder = Number(readFileSync(path, "utf8"));
    // An empty file is one whose holder is between creating and writing it, unless that was long ago.
    if (!holder) return Date.now() - statSync(path).mtimeMs > 5000;
    process.kill(holder, 0);
    return holder === process.pid;
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === "ESRCH";
  }
}

/**
 * Runs `work` while no other process holds the lock file, as both ends of a pipe may start at once.
 * @param {string} path
 * @param {() => void} work
 */
export async function withLock(path, work) {
  for (let attempt = 0; ; attempt++) {
    try {
      writeFileSync(path, String(process.pid), { flag: "wx" });
      break;
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== "EEXIST") throw error;
    }
    if (isAbandoned(path)) rmSync(path, { force: true });
    else if (attempt === 0) console.error(`Waiting for another set-up to release ${path}…`);
    await setTimeout(200);
  }
  try {
    work();
  } finally {
    rmSync(path, { force: true });
  }
}
