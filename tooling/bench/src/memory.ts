import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";

export type Bytes = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

// On Linux, getrusage's peak starts from the parent's size at the fork; VmHWM is the child's own.
const reportAtExit = `
  import { existsSync, readFileSync, writeSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => {
    const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
    writeSync(3, String(/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS));
  });`;

/** Peak resident memory of `node …args`, in megabytes of 10⁶ bytes. Its standard output is discarded. */
export async function peakMegabytes(args: readonly string[], input: Bytes = []): Promise<number> {
  const hook = `data:text/javascript,${encodeURIComponent(reportAtExit)}`;
  const child = spawn(process.execPath, ["--import", hook, ...args], {
    stdio: ["pipe", "ignore", "inherit", "pipe"],
  });
  const [kibibytes, [code]] = await Promise.all([
    text(child.stdio[3] as Readable),
    once(child, "close"),
    pipeline(input, child.stdin as Writable),
  ]);
  if (code !== 0) throw new Error(`node ${args.join(" ")} ended with exit code ${code}.`);
  return (Number(kibibytes) * 1024) / 1e6;
}
