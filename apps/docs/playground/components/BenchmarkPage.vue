<script setup lang="ts">
import { GROUPS, useBenchmark } from "../page/use-benchmark.ts";
import BenchmarkTable from "./BenchmarkTable.vue";
import LineIcon from "./LineIcon.vue";
import PlaygroundPanel from "./PlaygroundPanel.vue";
import ResultCard from "./ResultCard.vue";
import TaskStatus from "./TaskStatus.vue";

const { task, backends, ticked, groups, columns, rows, isSoftware, copyNote, start, copy, download } =
  useBenchmark();
</script>

<template>
  <PlaygroundPanel>
    <form class="pg-card" @submit.prevent="start">
      <fieldset class="pg-ticks">
        <legend class="pg-label">Back ends</legend>
        <label v-for="{ name, label, detail, obstacle } in backends.options" :key="name">
          <input v-if="obstacle" type="checkbox" disabled>
          <input v-else v-model="ticked" type="checkbox" :value="name">
          <span><b>{{ label }}</b> <small>{{ obstacle ? `Unavailable. ${obstacle}` : detail }}</small></span>
        </label>
      </fieldset>
      <div v-if="isSoftware" class="pg-notice">
        This WebGPU adapter is software: the processor is imitating a GPU. It shows that the results are
        right, and its times say nothing about a real one.
      </div>
      <fieldset class="pg-ticks">
        <legend class="pg-label">Cases</legend>
        <label v-for="{ name, label, detail } in GROUPS" :key="name">
          <input v-model="groups" type="checkbox" :value="name">
          <span><b>{{ label }}</b> <small>{{ detail }}</small></span>
        </label>
      </fieldset>
      <TaskStatus :task="task" @cancel="task.cancel">
        <button type="submit" class="pg-button pg-primary"><LineIcon name="play" />Run</button>
      </TaskStatus>
    </form>
    <ResultCard v-if="rows.length > 0">
      <BenchmarkTable :rows="rows" :columns="columns" />
      <div class="pg-row">
        <button type="button" class="pg-button" @click="copy"><LineIcon name="copy" />Copy</button>
        <button type="button" class="pg-button" @click="download">
          <LineIcon name="download" />Download
        </button>
        <span class="pg-hint" aria-live="polite">{{ copyNote }}</span>
      </div>
    </ResultCard>
  </PlaygroundPanel>
</template>
