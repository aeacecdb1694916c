import type { TaskOptions } from "./job.ts";

/** One file's work, as a task sees it. */
export interface Assignment {
  readonly input: string;
  /** Where to write, in any manner. The batch moves the file into place once `run` has returned. */
  readonly output?: string;
  /** The `label` of the batch's item. */
  readonly label?: string;
  /** Call it every second or oftener. It throws once the job is no longer wanted. */
  onProgress(fraction: number | undefined, audioSeconds: number): void;
  /** The message goes to whoever runs the batch. */
  warn(message: string): void;
}

export interface Done<Result = unknown> {
  readonly audioSeconds: number;
  /** Plain JSON, which is kept in the record of finished work. */
  readonly result?: Result;
}

/** A task with its model loaded. It gets one file at a time. */
export interface Session<Result = unknown> extends Partial<Disposable> {
  run(assignment: Assignment): Promise<Done<Result>>;
}

/** Opens a session. In a worker, `options` come from the queue: check them. `files` are paths, by role. */
export type Task = (
  options: TaskOptions,
  files: Readonly<Record<string, string>>,
) => Session | Promise<Session>;
