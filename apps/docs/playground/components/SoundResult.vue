<script setup lang="ts">
import { save } from "../page/save.ts";
import type { Player } from "../page/use-player.ts";
import type { Picture } from "../protocol.ts";
import ColourScale from "./ColourScale.vue";
import LineIcon from "./LineIcon.vue";
import PlayerControls from "./PlayerControls.vue";
import ResultCard from "./ResultCard.vue";
import SpectrogramPlot from "./SpectrogramPlot.vue";
import TimeAxis from "./TimeAxis.vue";

defineProps<{ player: Player; result: { picture: Picture; wav: Blob; name: string } | undefined }>();
</script>

<template>
  <ResultCard v-if="player.duration > 0">
    <PlayerControls :player="player" />
    <template v-if="result">
      <div>
        <SpectrogramPlot :picture="result.picture" :player="player" label="Spectrogram of the result" />
        <TimeAxis :duration="player.duration" />
      </div>
      <div class="pg-row pg-apart">
        <button type="button" class="pg-button" @click="save(result.wav, result.name)">
          <LineIcon name="download" />Download WAV
        </button>
        <ColourScale :top-db="result.picture.topDb" />
      </div>
    </template>
    <slot />
  </ResultCard>
</template>
