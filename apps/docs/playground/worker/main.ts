// The worker's entry: runs one job at a time, as the page's `Engine` asks.
import { Failure, type FailureCode, type FromWorker, type JobContext, type ToWorker } from "../protocol.ts";
import { jobs } from "./jobs.ts";

type AnyJob = (request: unknown, context: JobContext<unknown>) => Promise<unknown>;

const PROGRESS_MILLISECONDS = 50;
let running: AbortController | undefined;

function send(message: FromWorker, transfer: Transferable[] = []): void {
  self.postMessage(message, { transfer });
}

function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return value.buffer instanceof ArrayBuffer ? [value.buffer] : [];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(buffersIn) : [];
}

function contextFor(signal: AbortSignal): JobContext<unknown> {
  let last = { label: "", time: 0 };
  return {
    signal,
    progress(label, fraction) {
      const time = performance.now();
      if (label === last.label && time - last.time < PROGRESS_MILLISECONDS) return;
      last = { label, time };
      send({ type: "progress", progress: { label, fraction } });
    },
    warn: (message) => send({ type: "warning", message }),
    update: (update) => send({ type: "update", update }),
  };
}

function codeOf(error: unknown): FailureCode {
  if (error instanceof Failure) return error.code;
  const isInput =
    error instanceof Error && ["AudioError", "WeightFileError", "RangeError"].includes(error.name);
  return isInput ? "input" : "fault";
}

async function run(name: string, request: unknown): Promise<void> {
  running = new AbortController();
  const { signal } = running;
  try {
    const job = (await jobs[name as keyof typeof jobs]()) as AnyJob;
    const result = await job(request, contextFor(signal));
    send({ type: "result", result }, [...new Set(buffersIn(result))]);
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    send({ type: "failure", message, code: signal.aborted ? "cancelled" : codeOf(error) });
  }
}

self.onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if (data.type === "cancel") running?.abort();
  else void run(data.job, data.request);
};
