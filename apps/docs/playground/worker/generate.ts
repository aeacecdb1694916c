import { AudioGenModel, UnknownPromptError } from "@melisma/audiogen";
import { sounds } from "@melisma/model-sounds";
import { type BackendName, Failure, type JobContext, type Rendition } from "../protocol.ts";
import { openBackend } from "./backends.ts";
import { render } from "./recording.ts";
import { bundledModel } from "./weights.ts";

export interface GenerateRequest {
  readonly backend: BackendName;
  readonly prompt: string;
  readonly durationSeconds: number;
  readonly seed: number;
}

export const loadGenerator = bundledModel("the sound model", sounds, (weights, options) =>
  AudioGenModel.load(weights, options),
);

/** Its one update is all that the model can make. */
export async function generate(
  { backend, prompt, ...settings }: GenerateRequest,
  context: JobContext<readonly string[]>,
): Promise<Rendition & { readonly computeSeconds: number }> {
  const model = await loadGenerator(await openBackend(backend), context);
  context.update(model.knownSounds ?? []);
  const onProgress = (fraction: number) => context.progress("Making the sound", fraction);
  onProgress(0);
  const started = performance.now();
  const { sampleRate, channels, ignoredWords } = await model
    .generateAudio(prompt, { ...settings, signal: context.signal, onProgress, onWarning: context.warn })
    .catch((error) => {
      if (!(error instanceof UnknownPromptError)) throw error;
      throw new Failure(
        "The model does not know that sound. Try one of those below, or other words for it.",
        "unknown-prompt",
      );
    });
  const computeSeconds = (performance.now() - started) / 1000;
  if (ignoredWords.length > 0) context.warn(`These words had no effect: ${ignoredWords.join(", ")}.`);
  return { ...(await render({ sampleRate, channels }, context)), computeSeconds };
}
