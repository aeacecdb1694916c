import type { WebGpuBackend } from "@melisma/backend-webgpu";
import type { Backend, TypedArray } from "@melisma/tensor";
import type { BackendName, JobContext } from "../protocol.ts";
import { type Agreement, agreementOf } from "./agreement.ts";
import { openBackend } from "./backends.ts";
import { type BenchmarkCase, CASES, type CaseGroup, type Trial } from "./benchmark-cases.ts";

export interface BenchmarkRequest {
  /** The others are checked against the first. */
  readonly backends: readonly BackendName[];
  readonly groups: readonly CaseGroup[];
}

export interface Timing {
  /** The median of the timed runs. */
  readonly milliseconds: number;
  /** Absent for the back end that the others are checked against. */
  readonly agreement?: Agreement;
  /** For each run, on a GPU. */
  readonly traffic?: Traffic;
}

interface Traffic {
  readonly dispatches: number;
  readonly readbacks: number;
}

export interface Measurement {
  readonly name: string;
  readonly size: string;
  readonly backend: BackendName;
  readonly outcome: Timing | { readonly skipped: string } | { readonly error: string };
}

const LEAST_MILLISECONDS = 250;
const MOST_RUNS = 25;

function trafficOf(backend: Backend): Traffic | undefined {
  return "counters" in backend ? { ...(backend as WebGpuBackend).counters } : undefined;
}

async function time(trial: Trial, backend: Backend, signal: AbortSignal): Promise<Timing> {
  const times: number[] = [];
  const before = trafficOf(backend);
  for (let total = 0; total < LEAST_MILLISECONDS && times.length < MOST_RUNS; ) {
    // A turn of the event loop lets a cancellation in.
    await new Promise((resolve) => setTimeout(resolve));
    signal.throwIfAborted();
    const started = performance.now();
    await trial.run();
    const elapsed = performance.now() - started;
    times.push(elapsed);
    total += elapsed;
  }
  const after = trafficOf(backend);
  const each = (key: keyof Traffic) =>
    Math.round(((after?.[key] ?? 0) - (before?.[key] ?? 0)) / times.length);
  return {
    milliseconds: times.sort((a, b) => a - b)[times.length >> 1],
    traffic: after && { dispatches: each("dispatches"), readbacks: each("readbacks") },
  };
}

async function measure(
  subject: BenchmarkCase,
  name: BackendName,
  references: Map<BenchmarkCase, TypedArray>,
  context: JobContext & { progress(step?: string): void },
): Promise<Measurement["outcome"]> {
  const owned: Disposable[] = [];
  try {
    context.progress();
    const backend = await openBackend(name);
    if (subject.needsHostMemory && !backend.hostArray) return { skipped: "runs in host memory only" };
    const trial = await subject.prepare(backend, owned, context);
    context.progress();
    // The first run, which compiles, is not timed.
    const first = await trial.run();
    const timing = await time(trial, backend, context.signal);
    const values = (await trial.evidence?.()) ?? first;
    const reference = references.get(subject);
    if (reference) return { ...timing, agreement: agreementOf(values, reference) };
    references.set(subject, values);
    return timing;
  } catch (error) {
    context.signal.throwIfAborted();
    return { error: error instanceof Error ? error.message : String(error) };
  } finally {
    for (const each of owned) each[Symbol.dispose]();
  }
}

export async function benchmark(
  { backends, groups }: BenchmarkRequest,
  context: JobContext<Measurement>,
): Promise<void> {
  const cases = CASES.filter(({ group }) => groups.includes(group));
  const references = new Map<BenchmarkCase, TypedArray>();
  let done = 0;
  for (const subject of cases) {
    for (const backend of backends) {
      const { name, size } = subject;
      const label = `${name} on ${backend}`;
      const fraction = done++ / (cases.length * backends.length);
      // One bar for the whole run: a model that is loading shows only in its label.
      const progress = (step?: string) => context.progress(step ? `${label}: ${step}` : label, fraction);
      const outcome = await measure(subject, backend, references, { ...context, progress });
      context.update({ name, size, backend, outcome });
    }
  }
}
