// The page's side of the worker.
import { Failure, type FromWorker, type JobContext, type Progress, type ToWorker } from "../protocol.ts";
import type { jobs } from "../worker/jobs.ts";

export type JobName = keyof typeof jobs;
type Job<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;
export type RequestOf<Name extends JobName> = Parameters<Job<Name>>[0];
export type ResultOf<Name extends JobName> = Awaited<ReturnType<Job<Name>>>;
export type UpdateOf<Name extends JobName> =
  Parameters<Job<Name>>[1] extends JobContext<infer Update> ? Update : never;

export interface Listeners<Update> {
  readonly signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  onWarning?(message: string): void;
  onUpdate?(update: Update): void;
}

/** A job that is cancelled has this long to stop by itself, which keeps its models loaded. */
const GRACE_MILLISECONDS = 300;

let worker: Worker | undefined;
let queue: Promise<unknown> = Promise.resolve();

function discardWorker(): void {
  worker?.terminate();
  worker = undefined;
}

/** Settles once the worker is free for another job. */
function exchange(job: JobName, request: unknown, listeners: Listeners<unknown>): Promise<unknown> {
  const { signal } = listeners;
  signal?.throwIfAborted();
  worker ??= new Worker(new URL("../worker/main.ts", import.meta.url), { type: "module" });
  const current = worker;
  const send = (message: ToWorker) => current.postMessage(message);
  let deadline: ReturnType<typeof setTimeout> | undefined;
  const over = new AbortController();
  return new Promise((resolve, reject) => {
    const fail = (failure: Failure) => {
      if (failure.code === "fault") discardWorker();
      reject(failure);
    };
    const cancel = () => {
      send({ type: "cancel" });
      deadline = setTimeout(() => fail(new Failure("The job did not stop.", "fault")), GRACE_MILLISECONDS);
    };
    signal?.addEventListener("abort", cancel, { signal: over.signal });
    current.onerror = ({ message }) =>
      fail(
        new Failure(
          message ?? "The page's worker could not be loaded. Check the connection and try again.",
          "fault",
        ),
      );
    current.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (data.type === "result") resolve(data.result);
      else if (data.type === "failure") fail(new Failure(data.message, data.code));
      else if (signal?.aborted) return;
      else if (data.type === "progress") listeners.onProgress?.(data.progress);
      else if (data.type === "warning") listeners.onWarning?.(data.message);
      else listeners.onUpdate?.(data.update);
    };
    send({ type: "run", job, request });
  }).finally(() => {
    over.abort();
    clearTimeout(deadline);
  });
}

/** Runs a job in the worker, after those that were asked for before it. */
export async function runJob<Name extends JobName>(
  job: Name,
  request: RequestOf<Name>,
  listeners: Listeners<UpdateOf<Name>> = {},
): Promise<ResultOf<Name>> {
  const turn = queue.then(() => exchange(job, request, listeners));
  queue = turn.catch(() => {});
  const result = await turn;
  listeners.signal?.throwIfAborted();
  return result as ResultOf<Name>;
}
