import { ref, shallowRef, watch } from "vue";
import { Failure, type Rendition } from "../protocol.ts";
import { pace } from "./format.ts";
import { slugOf } from "./save.ts";
import { useBackends } from "./use-backends.ts";
import { usePlayer } from "./use-player.ts";
import { useTask } from "./use-task.ts";

/** Some of what the bundled model knows. It lists the rest once it is loaded. */
export const STARTERS = [
  "dog barking",
  "rooster crowing",
  "rain",
  "sea waves",
  "helicopter",
  "bell",
  "techno beat music",
];
const SAMPLE_RATE = 16_000;
const RANDOM_SEEDS = 100_000;

function seedOf(text: string): number {
  if (text.trim() === "") return Math.floor(Math.random() * RANDOM_SEEDS);
  if (/^\s*\d{1,9}\s*$/.test(text)) return Number(text);
  throw new Failure(
    `The seed must be a whole number of up to nine digits, not "${text}". Leave it empty for a random one.`,
  );
}

export function useSounds() {
  const [task, player, backends] = [useTask(), usePlayer(), useBackends()];
  const prompt = ref("a dog barking");
  const durationSeconds = ref(4);
  const seed = ref("");
  const known = shallowRef<readonly string[]>([]);
  const isListOpen = ref(false);
  const result = shallowRef<Pick<Rendition, "picture" | "wav"> & { name: string }>();

  const generate = () =>
    task.start(async (run) => {
      if (prompt.value.trim() === "")
        throw new Failure("There is no description. Type one, or pick a suggestion.");
      const request = {
        backend: backends.chosen,
        prompt: prompt.value,
        durationSeconds: durationSeconds.value,
        seed: seedOf(seed.value),
      };
      player.prepare(SAMPLE_RATE);
      const { audio, picture, wav, computeSeconds } = await run.job("generate", request, (sounds) => {
        known.value = sounds;
      });
      result.value = { picture, wav, name: `${slugOf(request.prompt, "sound")}-${request.seed}.wav` };
      player.load([audio]);
      player.play();
      return `Made ${pace(audio, computeSeconds, request.backend)}, with seed ${request.seed}.`;
    });

  watch(
    () => task.failure?.code,
    (code) => {
      if (code === "unknown-prompt") isListOpen.value = true;
    },
  );

  function pick(sound: string): void {
    prompt.value = sound;
    void generate();
  }

  return { task, player, backends, prompt, durationSeconds, seed, known, isListOpen, result, generate, pick };
}
