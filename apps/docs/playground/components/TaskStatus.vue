<script setup lang="ts">
import type { Task } from "../page/use-task.ts";

defineProps<{ task: Task }>();
defineEmits<{ cancel: [] }>();
</script>

<template>
  <div class="pg-task">
    <div class="pg-row">
      <slot />
      <!-- Not `disabled`, which would lose the keyboard's place when the work ends. -->
      <button type="button" class="pg-button" :aria-disabled="!task.progress" @click="$emit('cancel')">
        Cancel
      </button>
      <div class="pg-status">
        <span v-if="task.progress" aria-hidden="true">{{ task.progress.label }}…</span>
        <progress
          v-if="task.progress?.fraction !== undefined"
          :value="task.progress.fraction"
          :aria-label="task.progress.label"
        />
        <progress v-else-if="task.progress" :aria-label="task.progress.label" />
        <span role="status" :class="{ 'visually-hidden': task.progress }">{{
          task.progress ? "Working" : task.outcome
        }}</span>
      </div>
    </div>
    <div v-if="task.failure" class="pg-notice pg-error" role="alert">{{ task.failure.message }}</div>
    <div aria-live="polite">
      <div v-for="warning in task.warnings" :key="warning" class="pg-notice">{{ warning }}</div>
    </div>
  </div>
</template>
