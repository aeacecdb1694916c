<script setup lang="ts">
import { useTemplateRef } from "vue";
import LineIcon from "./LineIcon.vue";

const emit = defineEmits<{ choose: [files: File[]] }>();
const input = useTemplateRef("input");

function chosen(): void {
  if (!input.value?.files?.length) return;
  emit("choose", [...input.value.files]);
  // Otherwise the same file could not be chosen twice.
  input.value.value = "";
}
</script>

<template>
  <button type="button" class="pg-button" @click="input?.click()"><LineIcon name="file" /><slot /></button>
  <input ref="input" type="file" hidden @change="chosen">
</template>
