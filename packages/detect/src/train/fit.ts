import { AdamW, BatchNorm, cosineSchedule, type TrainingResult, train } from "@melisma/layers";
import { noGrad, scope, tensor } from "@melisma/tensor";
import type { DetectorConfig } from "../config.ts";
import { inputChannels, writeFeatures } from "../features.ts";
import type { DetectorNetwork } from "../network.ts";
import { Augmenter, middleWindow } from "./augment.ts";
import type { Example } from "./examples.ts";
import type { TrainDetectorOptions } from "./options.ts";
import { type Evaluation, evaluateScores, type ScoredClip } from "./report.ts";
import { Sampler } from "./sampler.ts";

const BATCH = 32;
const LABEL_SMOOTHING = 0.01;

const shapeOf = (config: DetectorConfig, count: number) => [
  count,
  inputChannels(config),
  config.mel.nMels,
  config.windowFrames,
];
const featureCount = (config: DetectorConfig) =>
  inputChannels(config) * config.mel.nMels * config.windowFrames;

export async function scoreExamples(
  network: DetectorNetwork,
  config: DetectorConfig,
  examples: readonly Example[],
): Promise<ScoredClip[]> {
  const size = featureCount(config);
  const { length } = config.labels;
  const scored: ScoredClip[] = [];
  for (let first = 0; first < examples.length; first += BATCH) {
    const batch = examples.slice(first, first + BATCH);
    const features = new Float32Array(batch.length * size);
    for (const [row, { spectrogram }] of batch.entries()) {
      writeFeatures(
        middleWindow(spectrogram, config.windowFrames),
        config,
        features.subarray(row * size, (row + 1) * size),
      );
    }
    const placement = { backend: network.backend, shape: shapeOf(config, batch.length) };
    const scores = await scope(() => noGrad(() => network.score(tensor(features, placement)).data()));
    scored.push(
      ...batch.map(({ label }, row) => ({
        label,
        scores: scores.subarray(row * length, (row + 1) * length),
      })),
    );
  }
  return scored;
}

/** Checkpoints store this text. What was measured on the data is rounded, as its last digits vary with the back end. */
function fingerprintOf(config: DetectorConfig, training: number, held: number, isTuning: boolean): string {
  const { labels, mel, windowFrames, equalize, width, level } = config;
  const hearing = [mel.sampleRate, mel.nFft, mel.hopLength, mel.nMels, mel.fMin, mel.fMax, windowFrames];
  return JSON.stringify([training, held, level.toFixed(1), ...hearing, equalize, width, isTuning, labels]);
}

export async function fit(
  network: DetectorNetwork,
  config: DetectorConfig,
  [training, held]: readonly Example[][],
  options: TrainDetectorOptions,
): Promise<TrainingResult> {
  const { from, minutes, seed, signal, checkpoints, onProgress } = options;
  const { backend } = network;
  const { labels } = config;
  const before = from && (await scoreExamples(network.eval(), config, training));
  const augmenter = new Augmenter(
    config,
    new Sampler(
      training,
      before?.map(({ label, scores }) => 1 - scores[label]),
    ),
  );
  const isTuning = from?.labels.length === labels.length;
  network.train();
  // A few clips would leave batch norm with the statistics of those clips.
  if (isTuning) for (const module of network.modules()) if (module instanceof BatchNorm) module.eval();

  const steps =
    options.steps ??
    Math.min(Math.max(Math.round((isTuning ? 10 : 100) * Math.sqrt(training.length)), 100), 12_000);
  // Calls that barely stand out are often mislabelled, and a strong decay keeps those from being memorised.
  const decay = config.equalize ? 0.4 : 0.05;
  using optimizer = new AdamW(network, {
    learningRate: isTuning ? 2e-4 : from ? 3e-3 : 5e-3,
    weightDecay: (_, { shape }) => (shape.length > 1 && !from ? decay : 0),
  });
  const size = featureCount(config);
  const features = new Float32Array(BATCH * size);
  const targets = new Float32Array(BATCH * labels.length);
  let evaluation: Evaluation | undefined;
  const validate = async () => {
    const scored = await scoreExamples(network, config, held);
    evaluation = evaluateScores(scored, labels, config.threshold);
    return (
      -scored.reduce((sum, { label, scores }) => sum + Math.log(scores[label] + 1e-9), 0) / scored.length
    );
  };
  return await train({
    model: network,
    optimizer,
    budget: { steps, minutes },
    schedule: cosineSchedule({ warmup: 0.05 }),
    batch({ random }) {
      for (let row = 0; row < BATCH; row++) {
        const target = targets.subarray(row * labels.length, (row + 1) * labels.length);
        augmenter.write(features.subarray(row * size, (row + 1) * size), target, random);
      }
      return {
        features: tensor(features, { backend, shape: shapeOf(config, BATCH) }),
        targets: tensor(targets, { backend, shape: [BATCH, labels.length] }),
      };
    },
    loss(batch) {
      const smoothed = batch.targets.affine(1 - LABEL_SMOOTHING, LABEL_SMOOTHING / labels.length);
      return network.forward(batch.features).squeeze(2).logSoftmax().mul(smoothed).sum().div(-BATCH);
    },
    validate: held.length > 0 ? validate : undefined,
    // Picking weights by the held-out clips would flatter the figures reported on them.
    keepBest: false,
    fingerprint: fingerprintOf(config, training.length, held.length, isTuning),
    checkpointEvery: { minutes: 0.5 },
    ...{ seed, signal, checkpoints },
    onProgress: ({ fraction, validation }) =>
      onProgress?.({ stage: "training", fraction, validation: validation && evaluation }),
  });
}
