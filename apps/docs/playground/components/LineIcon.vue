<script setup lang="ts">
const PATHS = {
  play: "M8 5v14l11-7z",
  pause: "M7 5h3v14H7zM14 5h3v14h-3z",
  stop: "M7 7h10v10H7z",
  download: "M12 4v11M7 11l5 5 5-5M5 20h14",
  file: "M12 16V5M7 9l5-5 5 5M5 20h14",
  microphone: "M9 6a3 3 0 0 1 6 0v5a3 3 0 0 1-6 0zM5 11a7 7 0 0 0 14 0M12 18v3",
  wave: "M4 10v4M8 6v12M12 9v6M16 4v16M20 10v4",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
};
defineProps<{ name: keyof typeof PATHS }>();
</script>

<template>
  <svg class="pg-icon" :class="`pg-icon-${name}`" viewBox="0 0 24 24" aria-hidden="true">
    <path :d="PATHS[name]" />
  </svg>
</template>
