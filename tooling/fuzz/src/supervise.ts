import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import type { Outcome } from "./judge.ts";

/** Cases `first` to `end - 1` of one target. */
export interface Span {
  readonly name: string;
  readonly first: number;
  readonly end: number;
}

/** Spans of the `targets` that `module` exports. They share a process, as starting one takes longer than most. */
export interface Job {
  readonly module: string;
  readonly seed: number;
  readonly spans: readonly Span[];
}

/** A case starts, or has ended. */
export interface Note {
  readonly name: string;
  readonly index: number;
  readonly outcome?: Outcome;
}

export interface Report {
  accepted: number;
  refused: number;
  readonly findings: { readonly index: number; readonly flaw: string }[];
}

const HEAP_MEGABYTES = 400;
const WORKER = fileURLToPath(new URL("worker.ts", import.meta.url));

/** Returns the spans that are left if the worker died. */
async function runWorker(
  job: Job,
  reports: Record<string, Report>,
  hangSeconds: number,
  heapMegabytes: number,
): Promise<Span[]> {
  const flags = ["--import=tsx", "--conditions=@melisma/source", `--max-old-space-size=${heapMegabytes}`];
  const worker = spawn(process.execPath, [...flags, WORKER, JSON.stringify(job)], {
    stdio: ["ignore", "ignore", "pipe", "pipe"],
  });
  const closed = once(worker, "close");
  let errors = "";
  worker.stderr?.on("data", (text) => {
    errors = (errors + text).slice(-5000);
  });
  let last: Note | undefined;
  let watchdog: NodeJS.Timeout | undefined;
  for await (const line of createInterface(worker.stdio[3] as Readable)) {
    watchdog = watchdog?.refresh() ?? setTimeout(() => worker.kill("SIGKILL"), 1000 * hangSeconds);
    last = JSON.parse(line) as Note;
    const { name, index, outcome } = last;
    const report = reports[name];
    if (outcome?.flaw) report.findings.push({ index, flaw: outcome.flaw });
    else if (outcome) report[outcome.refused ? "refused" : "accepted"]++;
  }
  const [code] = await closed;
  clearTimeout(watchdog);
  if (!last) throw new Error(`The worker for ${job.module} did not start:\n${errors}`);
  const { name, index } = last;
  if (code !== 0 || !last.outcome) {
    const crash = /heap out of memory/.test(errors)
      ? "it fills the heap"
      : `it crashes: ${errors.slice(-500)}`;
    reports[name].findings.push({ index, flaw: worker.killed ? "it hangs" : crash });
  }
  const [current, ...later] = job.spans.slice(job.spans.findIndex((span) => span.name === name));
  return index + 1 < current.end ? [{ ...current, first: index + 1 }, ...later] : later;
}

export async function supervise(
  job: Job,
  hangSeconds = 30,
  heapMegabytes: number = HEAP_MEGABYTES,
): Promise<Record<string, Report>> {
  const reports: Record<string, Report> = {};
  for (const { name } of job.spans) reports[name] = { accepted: 0, refused: 0, findings: [] };
  for (let { spans } = job; spans.length > 0; )
    spans = await runWorker({ ...job, spans }, reports, hangSeconds, heapMegabytes);
  return reports;
}
