import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import type { Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import type { Clock } from "./timing.ts";

export type Bytes = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

// On Linux, getrusage's peak starts from the parent's size at the fork; VmHWM is the child's own.
const reportAtExit = `
  import { existsSync, readFileSync, writeSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => {
    const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    writeSync(3, [/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? maxRSS, userCPUTime + systemCPUTime].join());
  });`;

export interface ProcessCost {
  /** Peak resident memory, in units of 10⁶ bytes. */
  readonly megabytes: number;
  readonly milliseconds: Readonly<Record<Clock, number>>;
}

/**
 * Runs `node …args` to its end. Its standard output is discarded.
 * @param meanwhile For a process that must be given work and then stopped.
 */
export async function measureProcess(
  args: readonly string[],
  input: Bytes = [],
  meanwhile?: (child: ChildProcess) => Promise<void>,
): Promise<ProcessCost> {
  const hook = `data:text/javascript,${encodeURIComponent(reportAtExit)}`;
  const start = performance.now();
  const child = spawn(process.execPath, ["--import", hook, ...args], {
    stdio: ["pipe", "ignore", "inherit", "pipe"],
  });
  const [report, [code]] = await Promise.all([
    text(child.stdio[3] as Readable),
    once(child, "close"),
    pipeline(input, child.stdin as Writable),
    meanwhile?.(child),
  ]);
  if (code !== 0) throw new Error(`node ${args.join(" ")} ended with exit code ${code}.`);
  const [kibibytes, microseconds] = report.split(",").map(Number);
  const milliseconds = { wall: performance.now() - start, cpu: microseconds / 1000 };
  return { megabytes: (kibibytes * 1024) / 1e6, milliseconds };
}

export async function peakMegabytes(args: readonly string[], input: Bytes = []): Promise<number> {
  return (await measureProcess(args, input)).megabytes;
}
