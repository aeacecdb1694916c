<script setup lang="ts">
import { onMounted, useTemplateRef } from "vue";

const card = useTemplateRef("card");

// On a small screen it appears below the edge.
onMounted(() => {
  const behavior = matchMedia("(prefers-reduced-motion)").matches ? "instant" : "smooth";
  card.value?.scrollIntoView({ block: "nearest", behavior });
});
</script>

<template>
  <section ref="card" class="pg-card" aria-label="Result"><slot /></section>
</template>
