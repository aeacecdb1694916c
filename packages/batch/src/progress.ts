export interface BatchProgress {
  readonly files: number;
  /** Those that are dealt with, the skipped and the failed included. */
  readonly finished: number;
  readonly skipped: number;
  readonly failed: number;
  /** Of the finished files, and of the others as far as they have come. */
  readonly audioSeconds: number;
  /** From 0 to 1, by the inputs' sizes. */
  readonly fraction: number;
  /** At the pace of the last five minutes. Undefined until there is a pace. */
  readonly secondsLeft?: number;
}

/** Opening a file and recording its result take about as long as this many bytes of it. */
const OVERHEAD_BYTES = 2 ** 15;
const PACE_SECONDS = 300;

export interface Partway {
  readonly bytes: number;
  fraction: number;
  audioSeconds: number;
}

/** Counts what a batch has done, and estimates the rest. */
export class Tally {
  readonly running: Set<Partway> = new Set();
  readonly #counts = { files: 0, finished: 0, skipped: 0, failed: 0, audioSeconds: 0 };
  #total = 0;
  #done = 0;
  #hasBegun = false;
  /** One a second, oldest first. */
  readonly #samples: { readonly seconds: number; readonly done: number }[] = [];

  expect(bytes: number): void {
    this.#counts.files++;
    this.#total += bytes + OVERHEAD_BYTES;
  }

  finish(bytes: number, audioSeconds: number, how: "done" | "skipped" | "failed"): void {
    this.#counts.finished++;
    this.#counts.audioSeconds += audioSeconds;
    if (how !== "done") this.#counts[how]++;
    this.#hasBegun ||= how === "done";
    this.#done += bytes + OVERHEAD_BYTES;
  }

  report(seconds: number = performance.now() / 1000): BatchProgress {
    let { audioSeconds } = this.#counts;
    let done = this.#done;
    for (const job of this.running) {
      audioSeconds += job.audioSeconds;
      done += job.fraction * job.bytes;
    }
    // Time spent waiting for the first worker says nothing about the pace.
    this.#hasBegun ||= done > this.#done;
    const samples = this.#samples;
    if (this.#hasBegun && seconds - (samples.at(-1)?.seconds ?? -Infinity) >= 1)
      samples.push({ seconds, done });
    if (samples.length > PACE_SECONDS) samples.shift();
    const pace = samples.length > 1 ? (done - samples[0].done) / (seconds - samples[0].seconds) : 0;
    return {
      ...this.#counts,
      audioSeconds,
      fraction: this.#total > 0 ? done / this.#total : 1,
      secondsLeft: pace > 0 ? Math.max(0, this.#total - done) / pace : undefined,
    };
  }
}
