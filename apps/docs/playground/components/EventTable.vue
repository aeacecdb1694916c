<script setup lang="ts">
import type { SoundEvent } from "@melisma/detect";
import { ref } from "vue";
import { clock } from "../page/format.ts";
import { hueOf } from "../page/lanes.ts";
import LineIcon from "./LineIcon.vue";

const PAGE_ROWS = 20;
defineProps<{
  events: readonly SoundEvent[];
  labels: readonly string[];
  selected?: SoundEvent;
  isPlaying: boolean;
}>();
defineEmits<{ hear: [event: SoundEvent] }>();
const shown = ref(PAGE_ROWS);
</script>

<template>
  <table class="pg-table pg-events" aria-label="Events">
    <thead>
      <tr>
        <th scope="col"><span class="visually-hidden">Hear</span></th>
        <th scope="col">Sound</th>
        <th scope="col">Start</th>
        <th scope="col">End</th>
        <th scope="col">Score</th>
      </tr>
    </thead>
    <tbody>
      <tr
        v-for="event in events.slice(0, shown)"
        :key="`${event.start} ${event.label}`"
        :aria-current="event === selected"
      >
        <td>
          <button
            type="button"
            class="pg-button pg-round"
            :aria-label="`Play ${event.label} at ${clock(event.start)}`"
            @click="$emit('hear', event)"
          >
            <LineIcon :name="event === selected && isPlaying ? 'pause' : 'play'" />
          </button>
        </td>
        <td class="pg-dot" :style="{ '--pg-hue': hueOf(event.label, labels) }">{{ event.label }}</td>
        <td>{{ clock(event.start) }}</td>
        <td>{{ clock(event.end) }}</td>
        <td>{{ event.score.toFixed(2) }}</td>
      </tr>
    </tbody>
  </table>
  <button v-if="events.length > shown" type="button" class="pg-button" @click="shown += 5 * PAGE_ROWS">
    Show more ({{ events.length - shown }} left)
  </button>
</template>
