import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import type { Outcome } from "./judge.ts";

/** Cases `first` to `end - 1` of the target `name` among the `targets` that `module` exports. */
export interface Job {
  readonly module: string;
  readonly name: string;
  readonly seed: number;
  readonly first: number;
  readonly end: number;
}

/** A case starts, or has ended. */
export interface Note {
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

/** Returns the case to go on with, which is before the end if the worker died. */
async function runWorker(
  job: Job,
  report: Report,
  hangSeconds: number,
  heapMegabytes: number,
): Promise<number> {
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
    const { index, outcome } = last;
    if (outcome?.flaw) report.findings.push({ index, flaw: outcome.flaw });
    else if (outcome) report[outcome.refused ? "refused" : "accepted"]++;
  }
  const [code] = await closed;
  clearTimeout(watchdog);
  if (!last) throw new Error(`The worker for ${job.name} did not start:\n${errors}`);
  if (code !== 0 || !last.outcome) {
    const crash = /heap out of memory/.test(errors)
      ? "it fills the heap"
      : `it crashes: ${errors.slice(-500)}`;
    report.findings.push({ index: last.index, flaw: worker.killed ? "it hangs" : crash });
  }
  return last.index + 1;
}

export async function supervise(
  job: Job,
  hangSeconds = 30,
  heapMegabytes: number = HEAP_MEGABYTES,
): Promise<Report> {
  const report: Report = { accepted: 0, refused: 0, findings: [] };
  for (let { first } = job; first < job.end; )
    first = await runWorker({ ...job, first }, report, hangSeconds, heapMegabytes);
  return report;
}
