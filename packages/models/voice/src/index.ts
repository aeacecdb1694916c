/** Where the weights are, for `Tacotron2Model.load`. Bundlers copy the file. */
export const voice: URL = new URL("../voice.safetensors", import.meta.url);
