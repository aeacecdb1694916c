<script setup lang="ts">
import type { Row } from "../page/benchmark-report.ts";
import { percent } from "../page/format.ts";
import type { BackendOption } from "../page/use-backends.ts";

defineProps<{ rows: readonly Row[]; columns: readonly BackendOption[] }>();
</script>

<template>
  <table class="pg-table pg-timings" aria-label="Time for each run">
    <thead>
      <tr>
        <th scope="col">Case</th>
        <th v-for="{ name, label } in columns" :key="name" scope="col">{{ label }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ name, size, cells } in rows" :key="name">
        <th scope="row">{{ name }}<small>{{ size }}</small></th>
        <td
          v-for="column in columns"
          :key="column.name"
          :data-label="column.label"
          :class="{ 'pg-wrong': cells[column.name]?.isWrong }"
        >
          <b>{{ cells[column.name]?.headline }}</b>
          <span v-if="cells[column.name]?.share" class="pg-level"
            ><span :style="{ width: percent(cells[column.name]?.share ?? 0) }" /></span
          >
          <small v-for="note in cells[column.name]?.notes" :key="note">{{ note }}</small>
        </td>
      </tr>
    </tbody>
  </table>
</template>
