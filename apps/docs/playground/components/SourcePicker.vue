<script setup lang="ts">
import { clock, percent } from "../page/format.ts";
import { useDrop } from "../page/use-drop.ts";
import type { Source } from "../page/use-source.ts";
import FileButton from "./FileButton.vue";
import LineIcon from "./LineIcon.vue";

const { source } = defineProps<{ source: Source }>();
const isOver = useDrop(source.choose);
</script>

<template>
  <div class="pg-source" :class="{ 'pg-over': isOver }">
    <p v-if="source.recording" class="pg-recording">
      Recording {{ clock(source.recording.seconds, 0) }} of at most {{ clock(source.recordingSeconds, 0) }}
      <span class="pg-level"><span :style="{ width: percent(source.recording.level) }" /></span>
    </p>
    <p v-else class="pg-source-name">{{ source.file?.name ?? "Drop a recording here" }}</p>
    <div class="pg-row">
      <FileButton @choose="source.choose">Choose a file</FileButton>
      <button
        type="button"
        class="pg-button"
        :class="{ 'pg-live': source.recording }"
        @click="source.toggleRecording"
      >
        <LineIcon :name="source.recording ? 'stop' : 'microphone'" />{{
          source.recording ? "Stop recording" : "Record"
        }}
      </button>
      <button
        type="button"
        class="pg-button"
        :class="{ 'pg-primary': !source.file && !source.recording }"
        @click="source.makeExample"
      >
        <LineIcon name="wave" />Make an example
      </button>
    </div>
    <p class="pg-hint">
      WAV, FLAC, MP3, Ogg, M4A and more, up to {{ source.minutes }} minutes. It stays on your device.
    </p>
  </div>
</template>
