<script setup lang="ts">
import type { SoundEvent } from "@melisma/detect";
import { computed } from "vue";
import { clock, percent } from "../page/format.ts";
import { hueOf, lanesOf, moveAlongLane } from "../page/lanes.ts";
import type { Player } from "../page/use-player.ts";
import PlayheadLine from "./PlayheadLine.vue";

const { events } = defineProps<{
  events: readonly SoundEvent[];
  labels: readonly string[];
  selected?: SoundEvent;
  player: Player;
}>();
defineEmits<{ hear: [event: SoundEvent] }>();
const lanes = computed(() => lanesOf(events));
</script>

<template>
  <div class="pg-plot pg-lanes">
    <div v-for="lane in lanes" :key="lane.label" :style="{ '--pg-hue': hueOf(lane.label, labels) }">
      <span class="pg-lane-label pg-dot" aria-hidden="true">{{ lane.label }}</span>
      <div class="pg-lane" role="toolbar" :aria-label="lane.label" @keydown="moveAlongLane">
        <button
          v-for="(event, index) in lane.events"
          :key="event.start"
          type="button"
          class="pg-event"
          :tabindex="index === 0 ? 0 : -1"
          :aria-current="event === selected"
          :aria-label="`Hear ${event.label}, ${clock(event.start)} to ${clock(event.end)}, score ${event.score.toFixed(2)}`"
          :title="`${clock(event.start)} to ${clock(event.end)}, score ${event.score.toFixed(2)}`"
          :style="{
            left: percent(event.start / player.duration),
            width: percent((event.end - event.start) / player.duration),
          }"
          @click="$emit('hear', event)"
        />
      </div>
    </div>
    <PlayheadLine :player="player" />
  </div>
</template>
