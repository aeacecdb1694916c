import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { nodeNative } from "@melisma/backend-node-native";
import { wasm } from "@melisma/backend-wasm";
import { ResNet } from "@melisma/layers";
import { type Backend, Random, scope, tensor, trace } from "@melisma/tensor";
import { openWeightFile } from "@melisma/tensor/node";
import type { Bench, Peer } from "../bench.ts";
import { startPython } from "../python.ts";

export const title = "Inference";
export const method = `float32. The matrices are 768 × 768. ResNet-50 is torchvision's with random weights, loaded from its
PyTorch checkpoint, traced, and run on one image of 224 × 224; ONNX Runtime runs PyTorch's export of it with all graph
optimisations. The error is the largest difference from torchvision's logits, eager or traced, in millionths of the largest
logit.`;

const SIZE = 768;

async function compareMatmul(bench: Bench, backend: Backend, peer: () => Promise<Peer>): Promise<void> {
  const name = `Matmul on ${backend.name}`;
  if (!bench.wants(name)) return;
  using a = new Random(1).normal([SIZE, SIZE], { backend });
  using b = new Random(2).normal([SIZE, SIZE], { backend });
  await bench.compare({
    name,
    threads: backend.threads,
    ours: () => a.matmul(b).dispose(),
    peers: [await peer()],
  });
}

async function tfjsMatmul(): Promise<Peer> {
  const tf = await import("@tensorflow/tfjs-core");
  (await import("@tensorflow/tfjs-backend-wasm")).setThreadsCount(1);
  if (!(await tf.setBackend("wasm"))) throw new Error("The wasm back end of TensorFlow.js did not load.");
  const [a, b] = [1, 2].map((seed) => tf.randomNormal([SIZE, SIZE], 0, 1, "float32", seed));
  return { name: "tfjs-wasm", run: () => tf.matMul(a, b).dispose(), bar: 1.1 };
}

async function saveResNet(folder: string): Promise<void> {
  const { values } = parseArgs({ strict: false, options: { python: { type: "string" } } });
  const python = (values.python as string | undefined) ?? process.env.MELISMA_PYTHON;
  const work = { script: "networks.py", function: "save_resnet", arguments: { folder } };
  const saver = await startPython(work, { python, threads: 1, clock: "wall" });
  await saver.timer(1).finally(() => saver.stop());
}

async function webResNet(folder: string): Promise<Peer> {
  const { env, InferenceSession, Tensor } = await import("onnxruntime-web");
  env.wasm.numThreads = 1;
  const session = await InferenceSession.create(await readFile(join(folder, "resnet.onnx")));
  const image = new Tensor(
    new Float32Array(3 * 224 * 224).map((_, i) => Math.sin(i)),
    [1, 3, 224, 224],
  );
  return { name: "onnxruntime-web", run: () => session.run({ image }), bar: 1.1 };
}

async function compareResNet(bench: Bench, backend: Backend, folder: string, peer: Peer): Promise<void> {
  using file = await openWeightFile(join(folder, "resnet.pt"));
  using model = (await new ResNet().load(file.under("state_dict"), { backend })).eval().freeze();
  const { data, shape } = await file.read("image");
  using image = tensor(data, { backend, shape });
  using logits = tensor((await file.read("logits")).data, { backend });
  using traced = trace((x) => model.forward(x), [image]);

  const name = `ResNet-50 on ${backend.name}`;
  const ours = (): Promise<Float32Array> => scope(() => traced.run(image).data());
  await bench.compare({ name, threads: backend.threads, ours, peers: [peer] });
  if (backend.threads > 1) return;
  const errors = scope(() =>
    [model.forward(image), traced.run(image)].map((found) =>
      found.sub(logits).abs().max().div(logits.abs().max()).itemSync(),
    ),
  );
  bench.record({ name: `${name}, error`, value: 1e6 * Math.max(...errors), unit: "ppm", atMost: 100 });
}

export async function run(bench: Bench): Promise<void> {
  const natives = [1, 2].map((threads) => nodeNative({ threads }));
  const matmul = { script: "networks.py", function: "matmul", arguments: { size: SIZE } };
  for (const backend of natives) {
    await compareMatmul(bench, backend, async () => ({ name: "PyTorch", python: matmul, bar: 0.9 }));
  }
  await compareMatmul(bench, wasm(), tfjsMatmul);

  const backends = [...natives, wasm()].filter(({ name }) => bench.wants(`ResNet-50 on ${name}, error`));
  if (backends.length === 0) return;
  const folder = await mkdtemp(join(tmpdir(), "melisma-bench-"));
  try {
    await saveResNet(folder);
    const python = { script: "networks.py", function: "onnx_resnet", arguments: { folder } };
    for (const backend of backends) {
      const peer = backend === wasm() ? await webResNet(folder) : { name: "ONNX Runtime", python, bar: 0.9 };
      await compareResNet(bench, backend, folder, peer);
    }
  } finally {
    await rm(folder, { recursive: true });
  }
}
