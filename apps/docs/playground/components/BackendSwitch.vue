<script setup lang="ts">
import { computed } from "vue";
import type { BackendOption } from "../page/use-backends.ts";
import type { BackendName } from "../protocol.ts";
import SegmentSwitch from "./SegmentSwitch.vue";

const { options } = defineProps<{ options: readonly BackendOption[] }>();
const chosen = defineModel<BackendName>({ required: true });
const current = computed(() => options.find(({ name }) => name === chosen.value));
const unavailable = computed(() => options.filter(({ obstacle }) => obstacle));
</script>

<template>
  <div class="pg-backends">
    <div class="pg-row">
      <span class="pg-label" aria-hidden="true">Back end</span>
      <SegmentSwitch v-model="chosen" label="Back end" :options="options" />
    </div>
    <p class="pg-hint">
      {{ current?.detail
      }}<template v-if="current?.isSoftware">: a software adapter, so far slower than wasm</template>
    </p>
    <p v-for="{ name, label, obstacle } in unavailable" :key="name" class="pg-hint">
      <b>{{ label }}</b> is unavailable. {{ obstacle }}
    </p>
  </div>
</template>
