import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { OnnxEnhancer } from "@melisma/enhance/onnx";
import type { OnnxOptions } from "@melisma/onnx";
import { Tacotron2Model, Tacotron2Voice } from "@melisma/tts";
import { exportTacotron2 } from "@melisma/tts/export";
import * as runtime from "onnxruntime-node";
import type { Bench, Peer } from "../bench.ts";
import { startPython } from "../python.ts";

export const title = "ONNX models";
export const method = `onnxruntime-node on one thread. "ONNX Runtime alone" repeats the very calls that our pipeline made, with their
inputs ready. Piper is en_US-joe-medium, from text to samples; piper-tts has its own phonemizer and its own build of
ONNX Runtime, and both draw random durations. Tacotron2 is NVIDIA's three graphs at full size with random weights,
from text to a mel of 200 frames. GTCRN cleans 5 s; it runs if \`MELISMA_GTCRN\` is the path of \`gtcrn_simple.onnx\`.`;

const TEXT = `The morning train was late again, so we walked along the river to work. Nobody knew where the old map had gone.
Would you bring me two warm blankets?`;
/** Our pipeline may add a tenth. */
const BAR = 1 / 1.1;

type Call = () => Promise<unknown>;

/** Options whose runtime can note the calls that some work makes, and repeat them as a peer. */
function recording(): { options: OnnxOptions; alone(work: Call): Promise<Peer> } {
  let calls: Call[] | undefined;
  const create = async (model: Uint8Array, settings: runtime.InferenceSession.SessionOptions) => {
    const session = await runtime.InferenceSession.create(model, settings);
    return {
      run(feeds: runtime.InferenceSession.FeedsType, options: runtime.InferenceSession.RunOptions) {
        calls?.push(() => session.run(feeds));
        return session.run(feeds, options);
      },
      release: () => session.release(),
    };
  };
  const InferenceSession = { create } as unknown as typeof runtime.InferenceSession;
  return {
    options: { runtime: { ...runtime, InferenceSession }, threads: 1 },
    async alone(work) {
      const noted: Call[] = [];
      calls = noted;
      await work();
      calls = undefined;
      const run = async (): Promise<void> => {
        for (const call of noted) await call();
      };
      return { name: "ONNX Runtime alone", run, bar: BAR };
    },
  };
}

async function piper(bench: Bench, name: string): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), "melisma-bench-"));
  try {
    const script = "piper_peer.py";
    const copying = await startPython(
      { script, function: "copy_voice", arguments: { folder } },
      { python: bench.python, threads: 1, clock: "wall" },
    );
    await copying.timer(1).finally(() => copying.stop());
    const { options, alone } = recording();
    using tts = await Tacotron2Model.fromOnnx(folder, options);
    const ours = () => tts.synthesize(TEXT);
    const piperTts = {
      name: "piper-tts",
      python: { script, function: "speak", arguments: { text: TEXT } },
      bar: 1,
    };
    await bench.compare({ name, ours, peers: [await alone(ours), piperTts] });
  } finally {
    await rm(folder, { recursive: true });
  }
}

async function tacotron2(bench: Bench, name: string): Promise<void> {
  using voice = Tacotron2Voice.create({ numMelsPerFrame: 1 });
  const {
    "encoder.onnx": encoder,
    "decoder_iter.onnx": decoder,
    "postnet.onnx": postnet,
  } = await exportTacotron2(voice);
  const { options, alone } = recording();
  using tts = await Tacotron2Model.fromOnnx(
    { encoder, decoder, postnet },
    { ...options, maxDecoderSteps: 200, stopThreshold: 1 },
  );
  const ours = () => tts.predict(TEXT.slice(0, 71), { onWarning() {} });
  await bench.compare({ name, ours, peers: [await alone(ours)], rounds: 5 });
}

async function gtcrn(bench: Bench, name: string, path: string, sampleRate: number): Promise<void> {
  const { options, alone } = recording();
  using enhancer = await OnnxEnhancer.load(path, { ...options, sampleRate });
  const channels = [Float32Array.from({ length: 5 * sampleRate }, (_, i) => 0.1 * Math.sin(i * i))];
  const ours = () => enhancer.enhance({ sampleRate, channels });
  await bench.compare({ name, ours, peers: [await alone(ours)] });
}

export async function run(bench: Bench): Promise<void> {
  if (bench.wants("Piper")) await piper(bench, "Piper");
  if (bench.wants("Tacotron2")) await tacotron2(bench, "Tacotron2");
  const path = process.env.MELISMA_GTCRN;
  for (const sampleRate of [16_000, 44_100]) {
    const name = `GTCRN at ${sampleRate / 1000} kHz`;
    if (path && bench.wants(name)) await gtcrn(bench, name, path, sampleRate);
  }
}
