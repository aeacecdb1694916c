<script setup lang="ts">
import { RANGE_DB, SCALE_GRADIENT } from "../colour-scale.ts";
import { signed } from "../page/format.ts";

defineProps<{ topDb: number }>();
</script>

<template>
  <div class="pg-scale">
    {{ signed(topDb - RANGE_DB) }} dB
    <span :style="{ background: SCALE_GRADIENT }" role="img" aria-label="from dark to bright" />
    {{ signed(topDb) }} dB
  </div>
</template>
