<script setup lang="ts">
import { computed } from "vue";
import { clock } from "../page/format.ts";
import { seekByKey } from "../page/seeking.ts";
import type { Player } from "../page/use-player.ts";
import LineIcon from "./LineIcon.vue";

const { player } = defineProps<{ player: Player }>();
const position = computed({ get: () => player.position, set: (seconds: number) => player.seek(seconds) });
</script>

<template>
  <div class="pg-transport">
    <button
      type="button"
      class="pg-button pg-primary pg-round"
      :aria-label="player.isPlaying ? 'Pause' : 'Play'"
      @click="player.toggle"
    >
      <LineIcon :name="player.isPlaying ? 'pause' : 'play'" />
    </button>
    <input
      v-model.number="position"
      type="range"
      min="0"
      :max="player.duration"
      step="any"
      aria-label="Position"
      :aria-valuetext="`${clock(player.position, 0)} of ${clock(player.duration, 0)}`"
      @keydown="seekByKey(player, $event)"
    >
    <span class="pg-value" aria-hidden="true"
      >{{ clock(player.position) }} / {{ clock(player.duration) }}</span
    >
  </div>
</template>
