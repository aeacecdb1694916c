<script setup lang="ts" generic="Value extends string">
import { useId } from "vue";

defineProps<{ label: string; options: readonly { name: Value; label: string; obstacle?: string }[] }>();
const value = defineModel<Value>({ required: true });
const id = useId();
</script>

<template>
  <div class="pg-segments" role="radiogroup" :aria-label="label">
    <label v-for="option in options" :key="option.name" :title="option.obstacle">
      <input
        v-model="value"
        type="radio"
        :name="id"
        :value="option.name"
        :disabled="option.obstacle !== undefined"
      >
      <span>{{ option.label }}</span>
    </label>
  </div>
</template>
