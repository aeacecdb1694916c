/** Where the weights are. Bundlers copy the file, and a page can `fetch` it for `SoundDetector.load`. */
export const soundClassifier: URL = new URL("../sound-classifier.safetensors", import.meta.url);
