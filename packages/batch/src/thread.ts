import { Worker } from "node:worker_threads";
import { messageOf } from "./files.ts";
import type { JobControls, JobResult } from "./job.ts";
import type { FromThread, ToThread, Work } from "./serve.ts";

/** How long a task has to notice that it is cancelled. Ending its thread instead would skip its clean-up. */
const GRACE_MS = 2000;

export interface ThreadEvents {
  onReady(): void;
  onExit(cause: string): void;
}

/** A worker thread that runs `serveTasks`, and does one job at a time. */
export class Thread {
  isReady = false;
  isAlive = true;
  readonly #worker: Worker;
  #listener: ((message: FromThread) => void) | undefined;

  constructor(script: URL, workerData: unknown, { onReady, onExit }: ThreadEvents) {
    let cause: string | undefined;
    this.#worker = new Worker(script, { workerData })
      .on("message", (message: FromThread) => {
        if (message.kind !== "ready") return this.#listener?.(message);
        this.isReady = true;
        onReady();
      })
      .on("error", (error) => {
        cause = messageOf(error).replace(/\.$/, "");
      })
      .on("exit", (code) => {
        cause ??= `exit code ${code}`;
        this.isAlive = false;
        this.#listener?.({ kind: "failed", message: `the thread that worked on it crashed (${cause}).` });
        onExit(cause);
      });
  }

  async run(work: Work, { signal, onProgress }: JobControls): Promise<JobResult> {
    const send = (message: ToThread) => this.#worker.postMessage(message);
    let deadline: NodeJS.Timeout | undefined;
    const cancel = () => {
      send("cancel");
      deadline = setTimeout(() => this.stop(), GRACE_MS);
    };
    signal.throwIfAborted();
    signal.addEventListener("abort", cancel);
    try {
      return await new Promise((resolve, reject) => {
        this.#listener = (message) => {
          if (message.kind === "progress") onProgress(message.fraction, message.audioSeconds);
          else if (message.kind === "done") resolve(message.result);
          else if (message.kind === "failed") reject(new Error(message.message));
        };
        send({ work });
      });
    } finally {
      this.#listener = undefined;
      signal.removeEventListener("abort", cancel);
      clearTimeout(deadline);
    }
  }

  async stop(): Promise<void> {
    this.isAlive = false;
    await this.#worker.terminate();
  }
}
