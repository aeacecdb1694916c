export {
  type BatchItem,
  type BatchItems,
  type BatchOptions,
  type BatchResults,
  type Outcome,
  runBatch,
} from "./batch.ts";
export type { Runner, TaskOptions } from "./job.ts";
export type { BatchProgress } from "./progress.ts";
export type { QueueOptions } from "./queue/connection.ts";
export { JobQueue, type JobQueueOptions } from "./queue/job-queue.ts";
export { startWorker, type WorkerOptions } from "./queue/worker.ts";
export { serveTasks } from "./serve.ts";
export type { Assignment, Done, Session, Task } from "./task.ts";
export { ThreadPool, type ThreadPoolOptions } from "./thread-pool.ts";
