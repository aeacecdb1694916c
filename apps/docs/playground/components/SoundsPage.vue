<script setup lang="ts">
import { STARTERS, useSounds } from "../page/use-sounds.ts";
import BackendSwitch from "./BackendSwitch.vue";
import LineIcon from "./LineIcon.vue";
import PlaygroundPanel from "./PlaygroundPanel.vue";
import SliderField from "./SliderField.vue";
import SoundChips from "./SoundChips.vue";
import SoundResult from "./SoundResult.vue";
import TaskStatus from "./TaskStatus.vue";

const { task, player, backends, prompt, durationSeconds, seed, known, isListOpen, result, generate, pick } =
  useSounds();
</script>

<template>
  <PlaygroundPanel>
    <form class="pg-card" @submit.prevent="generate">
      <div class="pg-field">
        <label class="pg-label" for="pg-prompt">Description</label>
        <input
          id="pg-prompt"
          v-model="prompt"
          class="pg-input"
          type="text"
          maxlength="500"
          autocomplete="off"
        >
        <SoundChips label="Suggestions" :sounds="STARTERS" @pick="pick" />
      </div>
      <div class="pg-fields">
        <SliderField
          v-model="durationSeconds"
          label="Duration"
          :min="1"
          :max="30"
          :step="1"
          :text="`${durationSeconds} s`"
        />
        <div class="pg-field">
          <label class="pg-label" for="pg-seed">Seed</label>
          <input
            id="pg-seed"
            v-model="seed"
            class="pg-input"
            type="text"
            inputmode="numeric"
            placeholder="Random"
            maxlength="20"
            autocomplete="off"
          >
        </div>
      </div>
      <BackendSwitch v-model="backends.chosen" :options="backends.options" />
      <TaskStatus :task="task" @cancel="task.cancel">
        <button type="submit" class="pg-button pg-primary"><LineIcon name="wave" />Generate</button>
      </TaskStatus>
      <details
        v-if="known.length > 0"
        class="pg-known"
        :open="isListOpen"
        @toggle="isListOpen = $event.newState === 'open'"
      >
        <summary>All {{ known.length }} sounds that it knows</summary>
        <SoundChips label="Known sounds" :sounds="known" @pick="pick" />
      </details>
    </form>
    <SoundResult :key="result?.name" :player="player" :result="result" />
  </PlaygroundPanel>
</template>
