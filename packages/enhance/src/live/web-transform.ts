import type { Audio } from "@melisma/audio";
import type { AudioEnhancer } from "../audio-enhancer.ts";

/** `enhanceBlocks` for `pipeThrough`: the output is aligned with the input, and its tail follows the last block. */
export function createEnhancerTransform(enhancer: AudioEnhancer): ReadableWritablePair<Audio, Audio> {
  const inlet = new TransformStream<Audio, Audio>();
  const reader = inlet.readable.getReader();
  // Not every browser can iterate a stream.
  async function* received(): AsyncGenerator<Audio, void> {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  }
  const enhanced = enhancer.enhanceBlocks(received());
  const readable = new ReadableStream<Audio>({
    async pull(controller) {
      try {
        const next = await enhanced.next();
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      } catch (error) {
        reader.cancel(error).catch(() => {});
        throw error;
      }
    },
    async cancel(reason) {
      await reader.cancel(reason);
      await enhanced.return();
    },
  });
  return { writable: inlet.writable, readable };
}
