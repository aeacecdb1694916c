/** Where the weights are, for `SpeakerEncoder.load` in @melisma/tts. */
export const speakerEncoder: URL = new URL("../speaker-encoder.safetensors", import.meta.url);
