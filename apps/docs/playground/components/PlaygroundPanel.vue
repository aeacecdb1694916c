<script setup lang="ts">
import "../styles/controls.css";
import "../styles/results.css";
</script>

<template>
  <div class="pg"><slot /></div>
</template>
