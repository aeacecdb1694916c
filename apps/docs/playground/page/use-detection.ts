import type { EventFormat, SoundEvent } from "@melisma/detect";
import { computed, onWatcherCleanup, ref, shallowRef, watch } from "vue";
import { LIMITS } from "../protocol.ts";
import type { Scanned, Tabulated } from "../worker/detect.ts";
import { runJob } from "./engine.ts";
import { pace } from "./format.ts";
import { save, withoutExtension } from "./save.ts";
import { useBackends } from "./use-backends.ts";
import { usePlayer } from "./use-player.ts";
import { useSource } from "./use-source.ts";
import { useTask } from "./use-task.ts";

export const TABLES: Readonly<Record<EventFormat, string>> = {
  csv: "CSV",
  raven: "Raven",
  audacity: "Audacity",
};
const ENDINGS: Readonly<Record<EventFormat, string>> = {
  csv: "-events.csv",
  raven: ".Table.1.selections.txt",
  audacity: "-labels.txt",
};

export function useDetection() {
  const [task, player, backends] = [useTask(), usePlayer(), useBackends()];
  const model = shallowRef<File>();
  const threshold = ref(0.5);
  const scanned = shallowRef<Scanned>();
  const found = shallowRef<Tabulated>();
  const selected = shallowRef<SoundEvent>();
  const events = computed(() => found.value?.events ?? []);
  /** The model whose suggestion the threshold started from. */
  let thresholdOwner: File | undefined;

  function forget(): void {
    scanned.value = found.value = selected.value = undefined;
  }

  const source = useSource({
    task,
    player,
    minutes: LIMITS.detectMinutes,
    example: "imitations",
    forget,
    async process(file, run) {
      const request = { backend: backends.chosen, file, model: model.value };
      const result = await run.job("scan", request);
      if (thresholdOwner !== request.model) threshold.value = Number(result.suggestedThreshold.toFixed(2));
      thresholdOwner = request.model;
      found.value = await run.job("tabulate", { scores: result.scores, threshold: threshold.value });
      scanned.value = result;
      player.load([result.audio]);
      return `Listened to ${pace(result.audio, result.computeSeconds, request.backend)}.`;
    },
  });

  watch(() => backends.chosen, source.repeat);
  watch(model, () => {
    forget();
    player.load([]);
    source.repeat();
  });
  watch([threshold, scanned], async () => {
    if (!scanned.value) return;
    let isStale = false;
    onWatcherCleanup(() => {
      isStale = true;
    });
    try {
      const tabulated = await runJob("tabulate", {
        scores: scanned.value.scores,
        threshold: threshold.value,
      });
      if (!isStale) found.value = tabulated;
    } catch (error) {
      task.reset(error);
    }
  });

  function hear(event: SoundEvent): void {
    if (selected.value === event && player.isPlaying) player.pause();
    else player.play(event.start, event.end);
    selected.value = event;
  }

  function download(format: EventFormat): void {
    if (!found.value || !scanned.value) return;
    save(found.value.tables[format], withoutExtension(scanned.value.scores.file) + ENDINGS[format]);
  }

  return { task, player, backends, source, model, threshold, scanned, events, selected, hear, download };
}
