import { computed, ref, shallowRef } from "vue";
import { BACKEND_NAMES, type BackendName, Failure } from "../protocol.ts";
import type { Measurement } from "../worker/benchmark.ts";
import type { CaseGroup } from "../worker/benchmark-cases.ts";
import { reportOf, rowsOf, verdictOf } from "./benchmark-report.ts";
import { save } from "./save.ts";
import { type BackendOption, useBackends } from "./use-backends.ts";
import { useTask } from "./use-task.ts";

export const GROUPS: readonly { name: CaseGroup; label: string; detail: string }[] = [
  {
    name: "kernels",
    label: "Kernels",
    detail: "Matrix product, convolution, FFT, softmax and a mel spectrogram",
  },
  {
    name: "models",
    label: "Whole models",
    detail: "A training pass, and each task of the playground. Loads their weights",
  },
];

export function useBenchmark() {
  const [task, backends] = [useTask(), useBackends()];
  const ticked = ref<BackendName[]>([...BACKEND_NAMES]);
  const groups = ref<CaseGroup[]>(["kernels", "models"]);
  const columns = shallowRef<readonly BackendOption[]>([]);
  const measurements = shallowRef<readonly Measurement[]>([]);
  const copyNote = ref("");
  const rows = computed(() => rowsOf(measurements.value));
  const isSoftware = computed(() => backends.options.some((option) => option.isSoftware));
  const report = () => reportOf(rows.value, columns.value);

  const start = () =>
    task.start(async (run) => {
      await backends.ready();
      run.signal.throwIfAborted();
      const chosen = backends.options.filter(
        ({ name, obstacle }) => !obstacle && ticked.value.includes(name),
      );
      if (chosen.length === 0) throw new Failure("No back end is ticked. Tick at least one.");
      if (groups.value.length === 0)
        throw new Failure("There is nothing to measure. Tick kernels, whole models or both.");
      columns.value = chosen;
      measurements.value = [];
      copyNote.value = "";
      await run.job(
        "benchmark",
        { backends: chosen.map(({ name }) => name), groups: [...groups.value] },
        (measurement) => {
          measurements.value = [...measurements.value, measurement];
        },
      );
      return verdictOf(measurements.value);
    });

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(report());
      copyNote.value = "Copied as Markdown.";
    } catch {
      copyNote.value = "The browser refused the clipboard. Download the results instead.";
    }
  }

  const download = () => save(new Blob([report()], { type: "text/markdown" }), "melisma-benchmark.md");
  return { task, backends, ticked, groups, columns, rows, isSoftware, copyNote, start, copy, download };
}
