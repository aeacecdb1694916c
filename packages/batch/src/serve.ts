import { parentPort } from "node:worker_threads";
import { digestOfFile, messageOf } from "./files.ts";
import type { Job, JobControls, JobResult } from "./job.ts";
import type { Session, Task } from "./task.ts";

/** A job whose paths have been checked, and whose output is a staged one. */
export type Work = Omit<Job, "version" | "output"> & { readonly output?: string };

export type ToThread = { readonly work: Work } | "cancel";
export type FromThread =
  | { readonly kind: "ready" }
  | { readonly kind: "progress"; readonly fraction: number | undefined; readonly audioSeconds: number }
  | { readonly kind: "done"; readonly result: JobResult }
  | { readonly kind: "failed"; readonly message: string };

const PROGRESS_INTERVAL_MS = 100;
const MAX_WARNINGS = 20;

export async function runSession(
  session: Session,
  { input, output, label }: Work,
  { signal, onProgress }: JobControls,
): Promise<JobResult> {
  const warnings: string[] = [];
  let reported = performance.now();
  const { audioSeconds, result } = await session.run({
    input,
    output,
    label,
    onProgress(fraction, seconds) {
      signal.throwIfAborted();
      if (performance.now() - reported < PROGRESS_INTERVAL_MS) return;
      reported = performance.now();
      onProgress(fraction, seconds);
    },
    warn(message) {
      if (warnings.length < MAX_WARNINGS) warnings.push(message);
    },
  });
  if (!Number.isFinite(audioSeconds)) throw new TypeError("the task's result has no audioSeconds.");
  return { audioSeconds, result, warnings };
}

async function openSession(tasks: Readonly<Record<string, Task>>, work: Work): Promise<Session> {
  if (!Object.hasOwn(tasks, work.task)) {
    const known = Object.keys(tasks).join(", ");
    throw new Error(`the worker has no task "${work.task.slice(0, 40)}", only ${known}; upgrade it.`);
  }
  const files = Object.entries(work.files);
  for (const [, { path, sha256 }] of files) {
    if ((await digestOfFile(path)) !== sha256)
      throw new Error(`${path} is not the file that the batch began with; repeat the command.`);
  }
  return tasks[work.task](work.options, Object.fromEntries(files.map(([role, { path }]) => [role, path])));
}

/** Makes the calling script a thread of a `ThreadPool`. A job can choose among these tasks, and run nothing else. */
export function serveTasks(tasks: Readonly<Record<string, Task>>): void {
  const port = parentPort;
  if (!port) throw new Error("serveTasks belongs in the script that is given to a ThreadPool.");
  const send = (message: FromThread) => port.postMessage(message);
  let open: { readonly setUp: string; readonly session: Session } | undefined;
  let controller = new AbortController();

  async function sessionFor(work: Work): Promise<Session> {
    const setUp = JSON.stringify([work.task, work.options, work.files]);
    if (open?.setUp !== setUp) {
      open?.session[Symbol.dispose]?.();
      open = undefined;
      open = { setUp, session: await openSession(tasks, work) };
    }
    return open.session;
  }

  port.on("message", async (message: ToThread) => {
    if (message === "cancel") return controller.abort();
    controller = new AbortController();
    const controls: JobControls = {
      signal: controller.signal,
      onProgress: (fraction, audioSeconds) => send({ kind: "progress", fraction, audioSeconds }),
    };
    try {
      send({
        kind: "done",
        result: await runSession(await sessionFor(message.work), message.work, controls),
      });
    } catch (error) {
      send({ kind: "failed", message: messageOf(error) });
    }
  });
  send({ kind: "ready" });
}
