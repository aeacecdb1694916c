import { computed, onMounted, reactive, ref, shallowRef } from "vue";
import { BACKEND_NAMES, type BackendName } from "../protocol.ts";
import type { Availability } from "../worker/backends.ts";
import { runJob } from "./engine.ts";

export const BACKEND_LABELS: Readonly<Record<BackendName, string>> = {
  wasm: "wasm",
  "wasm-threads": "wasm threads",
  webgpu: "WebGPU",
  cpu: "cpu",
};

export interface BackendOption extends Availability {
  readonly name: BackendName;
  readonly label: string;
}

export interface Backends {
  readonly options: readonly BackendOption[];
  /** The user's choice, or where that is unavailable the first that is not. */
  chosen: BackendName;
  /** Settles once `options` says what this browser has. */
  ready(): Promise<void>;
}

// The choice and the findings outlast a move to another page.
const preferred = ref<BackendName>("wasm");
const found = shallowRef<Record<BackendName, Availability>>();

async function probe(): Promise<void> {
  // If the worker cannot start, the first real job says so.
  found.value ??= await runJob("probe", undefined).catch(() => undefined);
}

/** `unsuited` gives the reasons why this page cannot use some back ends. */
export function useBackends(unsuited: Partial<Record<BackendName, string>> = {}): Backends {
  onMounted(probe);
  const options = computed(() =>
    BACKEND_NAMES.map((name): BackendOption => {
      const availability = found.value?.[name];
      return {
        ...availability,
        name,
        label: BACKEND_LABELS[name],
        obstacle: unsuited[name] ?? availability?.obstacle,
      };
    }),
  );
  const chosen = computed({
    get() {
      const usable = options.value.filter(({ obstacle }) => !obstacle).map(({ name }) => name);
      return usable.includes(preferred.value) ? preferred.value : usable[0];
    },
    set(name: BackendName) {
      preferred.value = name;
    },
  });
  return reactive({ options, chosen, ready: probe });
}
