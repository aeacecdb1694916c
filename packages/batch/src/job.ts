import { isAbsolute } from "node:path";

/** Of the JSON that waits in a queue. Raise it for any change that a worker of this release would misread. */
export const JOB_VERSION = 1;

/** Whatever decides a task's results, apart from files. A path here would escape a worker's roots. */
export type TaskOptions = Readonly<Record<string, string | number | boolean | undefined>>;

/** A file that all jobs of a batch read, such as a model. */
export interface SharedFile {
  readonly path: string;
  readonly sha256: string;
}

/** The work on one file. All paths are absolute. */
export interface Job {
  readonly version: typeof JOB_VERSION;
  readonly task: string;
  readonly options: TaskOptions;
  readonly files: Readonly<Record<string, SharedFile>>;
  readonly input: string;
  readonly label?: string;
  /** The job is wanted for as long as the file `ticket` exists, and stages its output beside that. */
  readonly output?: { readonly path: string; readonly ticket: string };
}

/** Tells one state of a file from another without reading it. */
export interface Stamp {
  readonly size: number;
  readonly modifiedMs: number;
}

export interface JobResult {
  readonly audioSeconds: number;
  readonly result?: unknown;
  readonly warnings?: readonly string[];
  readonly written?: Stamp;
}

export interface JobControls {
  readonly signal: AbortSignal;
  readonly onProgress: (fraction: number | undefined, audioSeconds: number) => void;
}

/** Where jobs are done: a `ThreadPool` or a `JobQueue`. Only `runBatch` uses its members. */
export interface Runner {
  /** How many jobs to hand over at a time. */
  readonly capacity: number;
  run(job: Job, controls: JobControls): Promise<JobResult>;
}

/** A failure that is no file's fault, and so ends the batch. */
export class BatchError extends Error {}

type Check = (value: unknown) => boolean;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isText: Check = (value) => typeof value === "string";
const isPath: Check = (value) => typeof value === "string" && isAbsolute(value) && !value.includes("\0");
const isNumber: Check = Number.isFinite;
const optional = (check: Check) => (value: unknown) => value === undefined || check(value);
const mapOf = (check: Check) => (value: unknown) => isObject(value) && Object.values(value).every(check);
const shape = (checks: Record<string, Check>) => (value: unknown) =>
  isObject(value) && Object.entries(checks).every(([name, check]) => check(value[name]));

const jobFields: Record<keyof Job, Check> = {
  version: (value) => value === JOB_VERSION,
  task: isText,
  options: mapOf((value) => isText(value) || isNumber(value) || typeof value === "boolean"),
  files: mapOf(shape({ path: isPath, sha256: isText })),
  input: isPath,
  label: optional(isText),
  output: optional(shape({ path: isPath, ticket: isPath })),
};

/** Checks what came out of a queue, to which anyone may have written. */
export function parseJob(data: unknown): Job {
  if (!isObject(data)) throw new Error("the job is not a JSON object; submit it with this package.");
  if (typeof data.version === "number" && data.version > JOB_VERSION) {
    throw new Error(
      `the job is in format ${data.version}, and this worker reads up to ${JOB_VERSION}; upgrade the worker to the submitter's release.`,
    );
  }
  const wrong =
    Object.entries(jobFields).find(([name, check]) => !check(data[name]))?.[0] ??
    Object.keys(data).find((name) => !Object.hasOwn(jobFields, name));
  if (wrong !== undefined)
    throw new Error(`the job's field "${wrong.slice(0, 40)}" is not valid; submit it with this package.`);
  return data as unknown as Job;
}

const resultShape = shape({
  audioSeconds: isNumber,
  warnings: optional((value) => Array.isArray(value) && value.every(isText)),
  written: optional(shape({ size: isNumber, modifiedMs: isNumber })),
});

export function isJobResult(value: unknown): value is JobResult {
  return resultShape(value);
}
