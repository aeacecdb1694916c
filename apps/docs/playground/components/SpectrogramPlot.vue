<script setup lang="ts">
import { useTemplateRef, watchPostEffect } from "vue";
import { percent } from "../page/format.ts";
import { seekByPointer } from "../page/seeking.ts";
import type { Player } from "../page/use-player.ts";
import type { Picture } from "../protocol.ts";
import PlayheadLine from "./PlayheadLine.vue";

const { picture } = defineProps<{ picture: Picture; player: Player; label: string }>();
const canvas = useTemplateRef("canvas");
watchPostEffect(() => canvas.value?.getContext("2d")?.putImageData(picture.image, 0, 0));
</script>

<template>
  <div class="pg-plot">
    <span
      v-for="{ label: text, position } in picture.frequencyTicks"
      :key="text"
      class="pg-frequency"
      :style="{ bottom: percent(position) }"
      aria-hidden="true"
    >
      {{ text }}
    </span>
    <canvas
      ref="canvas"
      :width="picture.image.width"
      :height="picture.image.height"
      role="img"
      :aria-label="label"
      @click="seekByPointer(player, $event)"
    />
    <PlayheadLine :player="player" />
  </div>
</template>
