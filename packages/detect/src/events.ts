import { checkThreshold } from "./config.ts";
import { eventIndices } from "./labels.ts";

export interface SoundEvent {
  /** Seconds from the start of the recording. */
  readonly start: number;
  readonly end: number;
  readonly label: string;
  /** That of its best window, from 0 to 1. */
  readonly score: number;
}

/** The scores of consecutive windows of a recording. */
export interface WindowScores {
  /** Window `i` of the block starts at `startSeconds + i * hopSeconds`. */
  readonly startSeconds: number;
  readonly hopSeconds: number;
  readonly windowSeconds: number;
  readonly count: number;
  /** [count, labels]. Each row sums to 1. */
  readonly scores: Float32Array;
}

/** The starts of the first and last windows of a run that reached the threshold. */
interface Run {
  readonly first: number;
  last: number;
  score: number;
}

/**
 * Merges windows into events. A sound shows in every window that holds it, so an event spans the centres of its
 * windows, not their edges; one shorter than a window is widened to that.
 */
export class EventMerger {
  readonly #labels: readonly string[];
  readonly #threshold: number;
  readonly #runs: Map<number, Run[]>;
  #window = 0;
  #lastStart = 0;

  constructor(labels: readonly string[], threshold: number) {
    this.#labels = labels;
    this.#threshold = threshold;
    this.#runs = new Map(eventIndices(labels).map((index) => [index, []]));
  }

  add({ startSeconds, hopSeconds, windowSeconds, count, scores }: WindowScores): void {
    this.#window = windowSeconds;
    this.#lastStart = startSeconds + (count - 1) * hopSeconds;
    // A dip of under half a window is one sound wavering, not two.
    const longestGap = Math.max(windowSeconds / 2, hopSeconds) + 1e-6;
    for (const [label, runs] of this.#runs) {
      for (let window = 0; window < count; window++) {
        const score = scores[window * this.#labels.length + label];
        if (!(score >= this.#threshold)) continue;
        const start = startSeconds + window * hopSeconds;
        const run = runs.at(-1);
        if (run && start - run.last <= longestGap) {
          run.last = start;
          run.score = Math.max(run.score, score);
        } else runs.push({ first: start, last: start, score });
      }
    }
  }

  /**
   * A sound that is only partly inside the window is easily taken for another. That shows as a brief run right
   * beside a longer one of another label.
   */
  #glimpses(): Set<Run> {
    const half = this.#window / 2;
    const length = ({ first, last }: Run) => last - first;
    const runs = [...this.#runs.values()].flat().sort((a, b) => a.first - b.first);
    const glimpses = new Set<Run>();
    for (const [index, run] of runs.entries()) {
      for (let next = index + 1; runs[next]?.first <= run.last + half; next++) {
        const [shorter, longer] = [run, runs[next]].sort((a, b) => length(a) - length(b));
        if (length(shorter) < Math.min(half, length(longer)) && shorter.score <= longer.score)
          glimpses.add(shorter);
      }
    }
    return glimpses;
  }

  /** The events by start time. They lie within the recording, and those of one label never overlap. */
  finish(durationSeconds: number): SoundEvent[] {
    const half = this.#window / 2;
    const glimpses = this.#glimpses();
    const events: SoundEvent[] = [];
    for (const [index, runs] of this.#runs) {
      let previousEnd = 0;
      for (const run of runs) {
        if (glimpses.has(run)) continue;
        const { first, last, score } = run;
        const middle = (first + last) / 2 + half;
        const reach = Math.max((last - first) / 2, half);
        // No window is centred on the recording's very ends, so the first and last stand for them.
        const start = first === 0 ? 0 : Math.max(middle - reach, previousEnd);
        const end = last === this.#lastStart ? durationSeconds : Math.min(middle + reach, durationSeconds);
        events.push({ start, end, label: this.#labels[index], score });
        previousEnd = end;
      }
    }
    return events.sort((a, b) => a.start - b.start || b.score - a.score);
  }
}

/** What `detect` would find, from the scores that `scan` gave: another threshold needs no second listening. */
export function findEvents(
  blocks: Iterable<WindowScores>,
  settings: {
    readonly labels: readonly string[];
    readonly threshold: number;
    readonly durationSeconds: number;
  },
): SoundEvent[] {
  const merger = new EventMerger(settings.labels, checkThreshold(settings.threshold));
  for (const block of blocks) merger.add(block);
  return merger.finish(settings.durationSeconds);
}
