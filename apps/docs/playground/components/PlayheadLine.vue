<script setup lang="ts">
import { percent } from "../page/format.ts";
import type { Player } from "../page/use-player.ts";

defineProps<{ player: Player }>();
</script>

<template>
  <span
    v-show="player.position > 0 && player.position < player.duration - 0.001"
    class="pg-playhead"
    :style="{ left: percent(player.position / player.duration) }"
  />
</template>
