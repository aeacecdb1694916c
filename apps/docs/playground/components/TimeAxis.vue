<script setup lang="ts">
import { percent, timeTicks } from "../page/format.ts";

defineProps<{ duration: number }>();
</script>

<template>
  <div class="pg-plot pg-times" aria-hidden="true">
    <span
      v-for="{ label, position } in timeTicks(duration)"
      :key="label"
      :style="{ left: percent(position) }"
      >{{
        label
      }}</span
    >
  </div>
</template>
