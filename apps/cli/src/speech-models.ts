import type { Backend } from "@melisma/tensor";
import type { Tacotron2Model, Vocoder } from "@melisma/tts";

export interface SpeechModelOptions {
  readonly model?: string;
  readonly vocoder?: string;
}

/** The packages are imported here, so that `invert` without a vocoder starts without them. */
export async function loadVocoder(path: string, backend: Backend): Promise<Vocoder> {
  return (await import("@melisma/tts")).HifiGan.load(path, { backend });
}

export async function loadSpeechModel(
  { model, vocoder }: SpeechModelOptions,
  backend: Backend,
): Promise<Tacotron2Model> {
  const source = model ?? (await import("@melisma/model-voice")).voice;
  return (await import("@melisma/tts")).Tacotron2Model.load(source, { backend, vocoder });
}
