import { onScopeDispose, shallowReactive } from "vue";
import { Failure, type Progress } from "../protocol.ts";
import { type JobName, type RequestOf, type ResultOf, runJob, type UpdateOf } from "./engine.ts";

/** What a task's steps are given. They all stop when it is cancelled. */
export interface Run {
  readonly signal: AbortSignal;
  progress(label: string): void;
  job<Name extends JobName>(
    name: Name,
    request: RequestOf<Name>,
    onUpdate?: (update: UpdateOf<Name>) => void,
  ): Promise<ResultOf<Name>>;
}

export interface Task {
  /** Defined while it runs. */
  progress: Progress | undefined;
  /** How the last run ended, unless it failed. */
  outcome: string;
  failure: Failure | undefined;
  warnings: readonly string[];
  /** Takes the place of what is running. `work` gives the outcome. */
  start(work: (run: Run) => Promise<string>): Promise<void>;
  cancel(): void;
  /** Stops what is running, and shows an error or nothing. */
  reset(error?: unknown): void;
}

function asFailure(error: unknown): Failure {
  return error instanceof Failure
    ? error
    : new Failure(error instanceof Error ? error.message : String(error), "fault");
}

/** The one thing that a page is doing, with its progress and what went wrong. */
export function useTask(): Task {
  let controller: AbortController | undefined;

  const runWith = (signal: AbortSignal): Run => ({
    signal,
    progress(label) {
      signal.throwIfAborted();
      task.progress = { label };
    },
    job: (name, request, onUpdate) =>
      runJob(name, request, {
        signal,
        onUpdate,
        onProgress: (progress) => Object.assign(task, { progress }),
        onWarning: (message) => Object.assign(task, { warnings: [...task.warnings, message] }),
      }),
  });

  const task: Task = shallowReactive({
    progress: undefined,
    outcome: "",
    failure: undefined,
    warnings: [],
    async start(work) {
      task.reset();
      controller = new AbortController();
      const { signal } = controller;
      task.progress = { label: "Starting" };
      try {
        const outcome = await work(runWith(signal));
        if (!signal.aborted) Object.assign(task, { progress: undefined, outcome });
      } catch (error) {
        if (!signal.aborted) task.reset(error);
      }
    },
    cancel() {
      if (!task.progress) return;
      task.reset();
      task.outcome = "Cancelled.";
    },
    reset(error) {
      controller?.abort();
      const failure = error === undefined ? undefined : asFailure(error);
      Object.assign(task, { progress: undefined, outcome: "", failure, warnings: [] });
    },
  });
  onScopeDispose(() => controller?.abort());
  return task;
}
