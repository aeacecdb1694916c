<script setup lang="ts">
defineProps<{ label: string; sounds: readonly string[] }>();
defineEmits<{ pick: [sound: string] }>();
</script>

<template>
  <fieldset class="pg-chips" :aria-label="label">
    <button
      v-for="sound in sounds"
      :key="sound"
      type="button"
      class="pg-button"
      @click="$emit('pick', sound)"
    >
      {{ sound }}
    </button>
  </fieldset>
</template>
