<script setup lang="ts">
import { useId } from "vue";

defineProps<{ label: string; min: number; max: number; step: number; text: string; disabled?: boolean }>();
const value = defineModel<number>({ required: true });
const id = useId();
</script>

<template>
  <div class="pg-field">
    <div class="pg-label">
      <label :for="id">{{ label }}</label>
      <span class="pg-value" aria-hidden="true">{{ text }}</span>
    </div>
    <input
      :id="id"
      v-model.number="value"
      type="range"
      :min="min"
      :max="max"
      :step="step"
      :disabled="disabled"
      :aria-valuetext="text"
    >
  </div>
</template>
