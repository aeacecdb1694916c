/** Where the weights are, for `AudioGenModel.load`. Bundlers copy the file. */
export const sounds: URL = new URL("../sounds.safetensors", import.meta.url);
