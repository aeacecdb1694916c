import { defaultBackend } from "@melisma/backend-default";
import { stratifiedSplit } from "@melisma/data";
import type { TrainingResult } from "@melisma/layers";
import { type Backend, Random } from "@melisma/tensor";
import { checkConfig, type DetectorConfig, MAX_LABELS } from "../config.ts";
import { SoundDetector } from "../detector.ts";
import { eventIndices, isBackground } from "../labels.ts";
import { DetectorNetwork } from "../network.ts";
import { type Example, type LabelledRecording, labelIndex, labelsOf, readExamples } from "./examples.ts";
import { fit, scoreExamples } from "./fit.ts";
import type { TrainDetectorOptions } from "./options.ts";
import { type Evaluation, evaluateScores, type ScoredClip, suggestThreshold } from "./report.ts";
import { checkSettings, pickSettings } from "./settings.ts";
import { siteThreshold, temper } from "./tuning.ts";

export interface TrainedDetector {
  readonly detector: SoundDetector;
  /** Windows of each label that were trained on. */
  readonly trainingCounts: readonly number[];
  /** Absent if nothing was held out. */
  readonly validation?: Evaluation;
  readonly validationScores: readonly ScoredClip[];
  readonly history: TrainingResult;
}

/** With fewer held-out events than this, the best threshold is a matter of luck. */
const EVENTS_FOR_THRESHOLD = 20;

function collectLabels(recordings: readonly LabelledRecording[], known: readonly string[]): string[] {
  for (const { name, label, annotations } of recordings) {
    if (
      (label === undefined) === (annotations === undefined) ||
      label === "" ||
      annotations?.some((each) => !each.label)
    ) {
      throw new TypeError(`${name} needs either a label, or annotations that each have one.`);
    }
  }
  const labels = [...known];
  const given = recordings.map(
    ({ label, annotations = [] }) => label ?? annotations.map((each) => each.label),
  );
  for (const label of [...[...new Set(given.flat())].sort(), ...new Set(recordings.flatMap(labelsOf))]) {
    if (labelIndex(labels, label) < 0) labels.push(label);
    if (labels.length > MAX_LABELS)
      throw new RangeError(`There are more than ${MAX_LABELS} labels; check where they come from.`);
  }
  return labels;
}

function requireTwoLabels(present: readonly string[]): void {
  if (present.length >= 2) return;
  const lacking = present.some(isBackground)
    ? "clips of the sound itself"
    : 'clips without it, labelled "noise"';
  const found =
    present.length === 0 ? "There are no labelled clips" : `Every clip is labelled "${present[0]}"`;
  throw new RangeError(`${found}, and a detector learns from a contrast: add ${lacking}.`);
}

/** Holds out a share of each label, by whole groups, but never half of what a label has. */
function holdOut(examples: readonly Example[], share: number, seed: number): [Example[], Example[]] {
  if (share === 0) return [[...examples], []];
  const options = { proportions: [1 - share, share], seed };
  const [kept, held] = stratifiedSplit(examples, {
    ...options,
    by: (each) => each.label,
    group: (each) => each.group,
  });
  const surplus = new Map<number, number>();
  for (const { label } of kept) surplus.set(label, (surplus.get(label) ?? 0) + 1);
  for (const { label } of held) surplus.set(label, (surplus.get(label) ?? 0) - 1);
  const needed = new Set(
    held.filter(({ label }) => (surplus.get(label) as number) < 0).map(({ group }) => group),
  );
  return [
    kept.concat(held.filter(({ group }) => needed.has(group))),
    held.filter(({ group }) => !needed.has(group)),
  ];
}

/** A new network, or a copy of an earlier one with an untrained output for each new label. */
async function startingNetwork(config: DetectorConfig, backend: Backend, seed: number, from?: SoundDetector) {
  const network = new DetectorNetwork(config).initialize({ backend, seed });
  if (!from) return network;
  const [fresh, learnt] = [await network.stateDict(), await from.network.stateDict()];
  for (const [name, { data }] of Object.entries(learnt)) fresh[name].data.fill(0).set(data);
  return network.load(fresh);
}

async function prepare(
  recordings: readonly LabelledRecording[],
  options: TrainDetectorOptions,
  backend: Backend,
) {
  const { from, seed = 0, width = 16, signal, onProgress, onWarning } = options;
  const labels = collectLabels(recordings, from?.labels ?? []);
  const used = new Set(recordings.flatMap(labelsOf).map((label) => labels[labelIndex(labels, label)]));
  requireTwoLabels([...used]);

  const failed = new Set<LabelledRecording>();
  const reading = {
    ...{ backend, signal, onWarning, random: new Random(seed) },
    onError(recording: LabelledRecording, error: unknown) {
      if (!options.onError)
        throw new Error(`${recording.name}: ${(error as Error).message}`, { cause: error });
      if (!failed.has(recording)) options.onError(recording.name, error);
      failed.add(recording);
    },
    onRecording: (done: number) => onProgress?.({ stage: "reading", fraction: done / recordings.length }),
  };
  const settings = from?.config ?? {
    width,
    threshold: 0.5,
    ...(await pickSettings(recordings, labels, options, reading)),
  };
  const config = checkConfig({ ...settings, labels });
  const examples = await readExamples(recordings, config, reading);

  const present = new Set(examples.map(({ label }) => labels[label]));
  requireTwoLabels([...present]);
  const absent = labels.filter((label) => !present.has(label)).map((label) => `"${label}"`);
  if (absent.length > 0)
    onWarning?.(`There is no clip of ${absent.join(", ")}, which the model will not learn, or will unlearn.`);
  return { config, examples };
}

/**
 * Trains a detector on labelled clips and annotated recordings. The same data, seed and back end give the same
 * model, unless `minutes` cuts the run short.
 */
export async function trainDetector(
  recordings: readonly LabelledRecording[],
  options: TrainDetectorOptions = {},
): Promise<TrainedDetector> {
  const { from, seed = 0, validationShare = 0.1, width = 16 } = options;
  checkSettings(options);
  if (!(validationShare >= 0 && validationShare <= 0.5)) {
    throw new RangeError(`validationShare must be from 0 to 0.5, not ${validationShare}.`);
  }
  if (!(width % 4 === 0 && width >= 4 && width <= 128)) {
    throw new RangeError(`width must be a multiple of 4 from 4 to 128, not ${width}.`);
  }
  const fixed = (["sampleRate", "windowSeconds", "band", "equalize", "width"] as const).find(
    (name) => options[name] !== undefined,
  );
  if (from && fixed) throw new RangeError(`${fixed} cannot change when going on from a model; leave it out.`);

  const backend = options.backend ?? from?.network.backend ?? defaultBackend();
  const { config, examples } = await prepare(recordings, options, backend);
  const [training, held] = holdOut(examples, validationShare, seed);
  const network = await startingNetwork(config, backend, seed, from);
  try {
    const history = await fit(network, config, [training, held], options);
    const isTuning = from?.labels.length === config.labels.length;
    if (isTuning) await temper(network, from, training);
    const validationScores = await scoreExamples(network, config, held);
    const events = new Set(eventIndices(config.labels));
    const isEnough = held.filter(({ label }) => events.has(label)).length >= EVENTS_FOR_THRESHOLD;
    const suggested = isEnough ? suggestThreshold(validationScores, config.labels) : 0.5;
    const threshold = isTuning
      ? Math.min(suggested, await siteThreshold(network, config, examples))
      : suggested;
    const trainingCounts = config.labels.map(() => 0);
    for (const { label } of training) trainingCounts[label]++;
    return {
      detector: new SoundDetector({ ...config, threshold }, network),
      validation: held.length > 0 ? evaluateScores(validationScores, config.labels, threshold) : undefined,
      ...{ trainingCounts, validationScores, history },
    };
  } catch (error) {
    network.dispose();
    throw error;
  }
}
