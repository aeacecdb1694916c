// Whole models, each as a function of the back end that gives the values to compare. It calls `measure` around
// the parts whose dispatches and readbacks count, and `measureStep` for one turn of a loop. They run in browsers too.
import { AudioGenModel } from "@melisma/audiogen";
import { cpu } from "@melisma/backend-cpu";
import { SoundDetector } from "@melisma/detect";
import { AdamW, BottleneckBlock, crossEntropy, Linear, Sequential, train } from "@melisma/layers";
import { soundClassifier } from "@melisma/model-sound-classifier";
import { sounds } from "@melisma/model-sounds";
import { voice } from "@melisma/model-voice";
import { Random, tensor } from "@melisma/tensor";
import { Tacotron2Model } from "@melisma/tts";

async function bottleneck(backend, { measure }) {
  using block = new BottleneckBlock(16, 8, { stride: 2, zeroInitResidual: false, backend, seed: 1 });
  const random = new Random(2);
  using input = random.uniform([2, 16, 14, 14], { backend }, -1, 1);
  using incoming = random.uniform([2, 32, 7, 7], { backend }, -1, 1);
  using output = await measure("BottleneckBlock, forward", () => block.forward(input));
  using gradient = await measure("BottleneckBlock, backward", () => block.backward(incoming));
  return {
    output: await output.data(),
    "input's gradient": await gradient.data(),
    "parameters' gradients": await block.getParameterGradients(),
  };
}

async function training(backend, { measureStep }) {
  using model = new Sequential([
    new BottleneckBlock(3, 4, { zeroInitResidual: false }),
    (x) => x.mean([2, 3]),
    new Linear(16, 2),
  ]).initialize({ backend, seed: 1 });
  using optimizer = new AdamW(model, { learningRate: 0.01, epsilon: 1e-4 });
  using labels = tensor(Int32Array.of(0, 1, 0, 1), { backend });
  const losses = [];
  const trainFor = (steps) =>
    train({
      model,
      optimizer,
      budget: { steps },
      batch: ({ random }) => random.uniform([4, 3, 8, 8], { backend }, -1, 1),
      loss: (noise) => crossEntropy(model.forward(noise.add(labels.reshape([4, 1, 1, 1]))), labels),
      onProgress: ({ metrics }) => losses.push(metrics.loss),
    });
  await trainFor(1);
  await measureStep("Training a small residual network with AdamW, a step", trainFor, 3, 5);
  if (!(losses.at(-1) < 0.8 * losses[0])) throw new Error(`The loss did not fall: ${losses}`);
  return { losses, weights: await model.layers[2].weight.value.data() };
}

async function speech(backend, { measure }) {
  using tts = await Tacotron2Model.load(voice, { backend });
  const { channels } = await measure("The bundled voice, saying “Hi.”", () =>
    tts.synthesize("Hi.", { seed: 1 }),
  );
  return { sound: channels[0] };
}

async function detection(backend, { measure, bytesAt }) {
  using detector = await SoundDetector.load(await bytesAt(soundClassifier), { backend });
  const ticks = Float32Array.from({ length: 6 * 16_000 }, (_, i) => Math.sin(i) * 0.995 ** (i % 8000));
  const samples = ticks.map((tick, i) => tick + 0.01 * Math.sin(i * i));
  const scores = await measure("The bundled detector, 6 s of sound", () =>
    detector.classify({ sampleRate: 16_000, channels: [samples] }),
  );
  return { scores: detector.labels.map((label) => scores.get(label)) };
}

async function generate(title, model, prompt, measureStep) {
  const { framesPerSecond } = model.metadata;
  const frames = (count) =>
    model.generateAudio(prompt, { seed: 1, durationSeconds: count / framesPerSecond });
  // The first call also reads what the codec keeps on the host.
  await frames(1);
  const { channels } = await measureStep(title, frames, 2, 4);
  return { sound: channels[0] };
}

async function generation(backend, { measureStep }) {
  using model = await AudioGenModel.load(sounds, { backend });
  return await generate("The bundled sound generator, a decoding step", model, "rain", measureStep);
}

async function musicGen(backend, { measureStep, musicGenFolder }) {
  using model = await AudioGenModel.load(musicGenFolder, { backend });
  const prompt = "a dog barking in the rain, then soft piano music";
  return await generate("A MusicGen of two layers, a decoding step", model, prompt, measureStep);
}

export const models = { bottleneck, training, speech, detection, generation, musicGen };

/** The largest difference, as a share of the largest expected value. */
function errorOfPeak(actual, expected) {
  let [error, peak] = [actual.length === expected.length ? 0 : Number.NaN, 0];
  for (let i = 0; i < expected.length; i++) {
    error = Math.max(error, Math.abs(actual[i] - expected[i]));
    peak = Math.max(peak, Math.abs(expected[i]));
  }
  return error / peak;
}

/** Runs a model, and gives its values with the dispatches and readbacks of each measured part. */
export async function runCounted(model, backend, files) {
  const counts = {};
  async function counted(run) {
    const before = backend.counters;
    const result = await run();
    const used = (name) => backend.counters?.[name] - before?.[name];
    return { result, dispatches: used("dispatches"), readbacks: used("readbacks") };
  }
  async function measure(title, run) {
    const { result, ...used } = await counted(run);
    counts[title] = used;
    return result;
  }
  /** The difference of two runs leaves out what they do once. */
  async function measureStep(title, run, few, more) {
    const [short, long] = [await counted(() => run(few)), await counted(() => run(more))];
    const perStep = (name) => (long[name] - short[name]) / (more - few);
    counts[title] = { dispatches: perStep("dispatches"), readbacks: perStep("readbacks") };
    return long.result;
  }
  return { values: await model(backend, { ...files, measure, measureStep }), counts };
}

/** Gives the largest error of any of the model's values against cpu's. */
export async function compareWithCpu(model, backend, files) {
  const { liveBytes } = backend;
  const expected = (await runCounted(model, cpu(), files)).values;
  const { values, counts } = await runCounted(model, backend, files);
  return {
    error: Math.max(...Object.keys(expected).map((name) => errorOfPeak(values[name], expected[name]))),
    readbacks: Object.values(counts).map(({ readbacks }) => readbacks),
    leakedBytes: backend.liveBytes - liveBytes,
  };
}
