import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { repositoryRoot } from "../workspace.ts";

/** The tests' tiny files, under the names that samples use. samples/make-inputs.ts writes the other inputs. */
const FIXTURES: Readonly<Record<string, string>> = {
  "noisy.mp3": "audio/test/fixtures/stereo.mp3",
  "checkpoint.pt": "tts/test/fixtures/tacotron2/torchaudio.pt",
  generator_v2: "tts/test/fixtures/hifi-gan/v3.pt",
  "en_US-joe-medium.onnx": "tts/test/fixtures/onnx/piper.onnx",
  "de_DE-thorsten-medium.onnx": "tts/test/fixtures/onnx/piper.onnx",
  "musicgen-small": "audiogen/test/fixtures/mono",
  "musicgen-small-onnx": "audiogen/test/fixtures/onnx-mono",
  "audiogen-medium": "audiogen/test/fixtures/audiocraft-mono",
  "t5-large": "audiogen/test/fixtures/t5",
  "gtcrn_simple.onnx": "enhance/test/fixtures/onnx/gtcrn.onnx",
};

export function copyFixtures(inputs: string): void {
  for (const [name, fixture] of Object.entries(FIXTURES)) {
    cpSync(join(repositoryRoot, "packages", fixture), join(inputs, name), { recursive: true });
  }
}

/** Gives a page its own copy of each input that its code names, with the files that belong beside it. */
export function copyInputs(inputs: string, code: string, folder: string): void {
  for (const name of readdirSync(inputs)) {
    if (code.includes(name.replace(/\.json$/, ""))) {
      cpSync(join(inputs, name), join(folder, name), { recursive: true });
    }
  }
}
