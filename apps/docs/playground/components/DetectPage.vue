<script setup lang="ts">
import { counted } from "../page/format.ts";
import { TABLES, useDetection } from "../page/use-detection.ts";
import BackendSwitch from "./BackendSwitch.vue";
import EventTable from "./EventTable.vue";
import EventTimeline from "./EventTimeline.vue";
import FileButton from "./FileButton.vue";
import LineIcon from "./LineIcon.vue";
import PlayerControls from "./PlayerControls.vue";
import PlaygroundPanel from "./PlaygroundPanel.vue";
import ResultCard from "./ResultCard.vue";
import SliderField from "./SliderField.vue";
import SourcePicker from "./SourcePicker.vue";
import SpectrogramPlot from "./SpectrogramPlot.vue";
import TaskStatus from "./TaskStatus.vue";
import TimeAxis from "./TimeAxis.vue";

const { task, player, backends, source, model, threshold, scanned, events, selected, hear, download } =
  useDetection();
</script>

<template>
  <PlaygroundPanel>
    <div class="pg-card">
      <SourcePicker :source="source" />
      <div class="pg-row">
        <span class="pg-label">Model</span>
        <span class="pg-model">{{ model?.name ?? "Ten everyday sounds" }}</span>
        <FileButton @choose="model = $event[0]">Choose a model</FileButton>
        <button v-if="model" type="button" class="pg-button" @click="model = undefined">
          Use the bundled one
        </button>
      </div>
      <BackendSwitch v-model="backends.chosen" :options="backends.options" />
      <TaskStatus :task="task" @cancel="task.cancel">
        <button
          type="button"
          class="pg-button pg-primary"
          :aria-disabled="!source.file"
          @click="source.repeat"
        >
          Detect
        </button>
      </TaskStatus>
    </div>
    <ResultCard v-if="scanned">
      <div class="pg-fields">
        <SliderField
          v-model="threshold"
          label="Threshold"
          :min="0.01"
          :max="0.99"
          :step="0.01"
          :text="threshold.toFixed(2)"
        />
        <p class="pg-count" aria-live="polite">{{ counted(events.length, "event") }}</p>
      </div>
      <PlayerControls :player="player" />
      <div>
        <SpectrogramPlot :picture="scanned.picture" :player="player" label="Spectrogram of the recording" />
        <TimeAxis :duration="player.duration" />
        <EventTimeline
          :events="events"
          :labels="scanned.eventLabels"
          :selected="selected"
          :player="player"
          @hear="hear"
        />
      </div>
      <EventTable
        v-if="events.length > 0"
        :events="events"
        :labels="scanned.eventLabels"
        :selected="selected"
        :is-playing="player.isPlaying"
        @hear="hear"
      />
      <p v-else class="pg-hint">
        Nothing reaches this threshold. The model listens for: {{ scanned.eventLabels.join(", ") }}.
      </p>
      <div class="pg-row">
        <button
          v-for="(label, format) in TABLES"
          :key="format"
          type="button"
          class="pg-button"
          :aria-label="`Download ${label}`"
          @click="download(format)"
        >
          <LineIcon name="download" />{{ label }}
        </button>
      </div>
    </ResultCard>
  </PlaygroundPanel>
</template>
