import { onMounted, onScopeDispose, type Ref, ref } from "vue";

/**
 * Takes files that are dropped anywhere in the window, since a near miss would make the browser leave the page.
 * Gives whether some are being held over it.
 */
export function useDrop(onFiles: (files: readonly File[]) => void): Readonly<Ref<boolean>> {
  const isOver = ref(false);
  const mounted = new AbortController();

  function handle(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    isOver.value = event.type === "dragover";
    if (event.type === "drop") onFiles([...event.dataTransfer.files]);
  }

  onMounted(() => {
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      window.addEventListener(type, handle, { signal: mounted.signal });
    }
  });
  onScopeDispose(() => mounted.abort());
  return isOver;
}
