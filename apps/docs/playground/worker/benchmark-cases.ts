import { type Audio, frameCount } from "@melisma/audio";
import { melPresets, melSpectrogram } from "@melisma/dsp";
import { OmLsaEnhancer } from "@melisma/enhance";
import { BottleneckBlock } from "@melisma/layers";
import {
  type Backend,
  conv2d,
  Random,
  rfft,
  type Shape,
  scope,
  type Tensor,
  type TypedArray,
} from "@melisma/tensor";
import type { JobContext } from "../protocol.ts";
import { loadClassifier } from "./detect.ts";
import { imitationScene } from "./example-scene.ts";
import { loadGenerator } from "./generate.ts";
import { loadVoice } from "./speak.ts";

export type CaseGroup = "kernels" | "models";

export interface Trial {
  /** What is timed. It ends with its values in JavaScript's memory. */
  run(): Promise<TypedArray>;
  /** What back ends are compared by, if not by those values. */
  evidence?(): Promise<TypedArray>;
}

export interface BenchmarkCase {
  readonly name: string;
  readonly size: string;
  readonly group: CaseGroup;
  readonly needsHostMemory?: boolean;
  /** What it adds to `owned` is freed afterwards. */
  prepare(backend: Backend, owned: Disposable[], context: JobContext): Promise<Trial>;
}

function kernel(
  name: string,
  size: string,
  shapes: Shape[],
  compute: (inputs: Tensor[]) => Tensor,
): BenchmarkCase {
  return {
    name,
    size,
    group: "kernels",
    async prepare(backend, owned) {
      const random = new Random(1);
      const inputs = shapes.map((shape) => random.uniform(shape, { backend }, -1, 1));
      owned.push(...inputs);
      return { run: () => scope(() => compute(inputs).data()) };
    },
  };
}

let scene: Audio | undefined;

function excerpt(seconds: number): Audio {
  scene ??= imitationScene();
  const length = Math.min(seconds * scene.sampleRate, frameCount(scene));
  return { ...scene, channels: [scene.channels[0].subarray(0, length)] };
}

const SENTENCE = "The quick brown fox jumps over the lazy dog.";

export const CASES: readonly BenchmarkCase[] = [
  kernel(
    "Matrix product",
    "512 × 512 × 512",
    [
      [512, 512],
      [512, 512],
    ],
    ([a, b]) => a.matmul(b),
  ),
  kernel(
    "Convolution",
    "3 × 3, 64 channels, 56 × 56",
    [
      [1, 64, 56, 56],
      [64, 64, 3, 3],
    ],
    ([x, weight]) => conv2d(x, weight, undefined, { padding: 1 }),
  ),
  kernel("FFT", "512 frames of 1,024", [[512, 1024]], ([frames]) => rfft(frames).real),
  kernel("Softmax", "512 rows of 1,024", [[512, 1024]], ([rows]) => rows.softmax(-1)),
  {
    name: "Mel spectrogram",
    size: "20 s, 80 bands",
    group: "kernels",
    async prepare(backend) {
      const { sampleRate, channels } = excerpt(20);
      const settings = { ...melPresets.tacotron2, sampleRate, compression: "none" } as const;
      return { run: async () => (await melSpectrogram(channels[0], settings, { backend })).data };
    },
  },
  {
    name: "BottleneckBlock",
    size: "forward and backward, 4 × 128 × 14 × 14",
    group: "models",
    async prepare(backend, owned) {
      const block = new BottleneckBlock(128, 32, { backend, zeroInitResidual: false });
      const input = new Random(1).normal([4, 128, 14, 14], { backend });
      owned.push(block, input);
      return { run: () => scope(() => block.backward(block.forward(input)).data()) };
    },
  },
  {
    name: "Denoising",
    size: "OM-LSA, 20 s at 16 kHz",
    group: "models",
    needsHostMemory: true,
    async prepare(backend, owned, { signal }) {
      const audio = excerpt(20);
      const enhancer = new OmLsaEnhancer({ sampleRate: audio.sampleRate, backend });
      owned.push(enhancer);
      return { run: async () => (await enhancer.enhance(audio, { signal })).channels[0] };
    },
  },
  {
    name: "Detection",
    size: "the bundled classifier, 20 s",
    group: "models",
    async prepare(backend, _, context) {
      const [detector, audio] = [await loadClassifier(backend, context), excerpt(20)];
      return {
        async run() {
          const all: number[] = [];
          for await (const { scores } of detector.scan(audio, { signal: context.signal }))
            all.push(...scores);
          return Float32Array.from(all);
        },
      };
    },
  },
  {
    name: "Speech",
    size: "a sentence of nine words",
    group: "models",
    async prepare(backend, _, context) {
      const tts = await loadVoice(backend, context);
      const { signal } = context;
      return {
        run: async () => (await tts.synthesize(SENTENCE, { signal })).channels[0],
        // The least difference in pitch adds up in the waveform's phase, so the spectrograms are compared.
        evidence: async () => (await tts.predict(SENTENCE, { signal })).data,
      };
    },
  },
  {
    name: "Sound generation",
    size: "0.5 s of a helicopter",
    group: "models",
    async prepare(backend, _, context) {
      const model = await loadGenerator(backend, context);
      // A draw on the border of two tokens falls either way with the rounding. Few tokens have few borders.
      const options = { durationSeconds: 0.5, topK: 16, seed: 1, signal: context.signal };
      return { run: async () => (await model.generateAudio("helicopter", options)).channels[0] };
    },
  },
];
