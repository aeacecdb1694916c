<script setup lang="ts" generic="Value extends string">
import { useId } from "vue";

defineProps<{ label: string; options: Readonly<Record<Value, string>> }>();
const value = defineModel<Value>({ required: true });
const id = useId();
</script>

<template>
  <div class="pg-field">
    <label class="pg-label" :for="id">{{ label }}</label>
    <select :id="id" v-model="value" class="pg-input">
      <option v-for="(text, key) in options" :key="key" :value="key">{{ text }}</option>
    </select>
  </div>
</template>
