import type { Audio } from "@melisma/audio";
import { defaultBackend } from "@melisma/backend-default";
import { isBlank, type Prompt, readPrompt } from "./generation/prompts.ts";
import { type Call, encodeSound, forCodec, framesPerSecond } from "./generation/sound.ts";
import type { CompanionOptions } from "./loaders/audiocraft.ts";
import { loadNetwork } from "./loaders/load.ts";
import type { ModelSource } from "./loaders/source.ts";
import { AudioGenNetwork, type Precision } from "./network.ts";
import { type AudioGenOptions, modelSizeOf, newConfig } from "./new-config.ts";
import { type AudioGenOnnxOptions, loadOnnxStages, type OnnxModelSource } from "./onnx/load.ts";
import type { AudioGenModelSize, AudioGenSettings } from "./options.ts";
import { type GenerationSettings, resolveSettings } from "./settings.ts";
import { SoundGenerator } from "./sound-generator.ts";
import type { Stages } from "./stages.ts";
import { type Example, StepTrainer } from "./step-trainer.ts";

export interface AudioGenLoadOptions extends AudioGenSettings, CompanionOptions {
  /** Of the transformers' matrices in memory. With fewer bits a large model is smaller and faster. Default "float32". */
  readonly precision?: Precision;
  readonly signal?: AbortSignal;
}

/** What a model's files say of it. The caller's settings win over it. */
export interface StoredSettings extends Partial<GenerationSettings> {
  readonly modelSize?: AudioGenModelSize;
}

export interface AudioGenMetadata {
  readonly modelSize: AudioGenModelSize;
  /** These two are the model's own, whatever its output is converted to. */
  readonly sampleRate: number;
  readonly channels: 1 | 2;
  readonly framesPerSecond: number;
  /** For each channel. */
  readonly numCodebooks: number;
  readonly codebookSize: number;
  readonly windowSeconds: number;
  /** These two are undefined unless the networks are native ones. */
  readonly parameterCount: number | undefined;
  readonly precision: Precision | undefined;
}

/** What a loader brings. The model takes it over. */
interface Parts {
  readonly stages: Stages;
  readonly stored: StoredSettings;
  /** How many models use these stages. The last disposes of them. */
  readonly users: { count: number };
  /** Whether the constructor made the network, rather than a loader. */
  readonly isNew: boolean;
  /** False while a new network's weights have not been drawn, which waits for the first call that needs them. */
  hasWeights: boolean;
  isTrained: boolean;
  precision?: Precision;
}

const PRECISIONS: readonly Precision[] = ["float32", "float16", "int8"];

/** Hands a loader's parts to the constructor, without making them a part of its signature. */
const partsFor = new WeakMap<AudioGenSettings, Parts>();

function partsOf(stages: Stages, stored: StoredSettings): Parts {
  return { stages, stored, users: { count: 1 }, isNew: false, hasWeights: true, isTrained: true };
}

function nativeParts(network: AudioGenNetwork, precision: Precision = "float32"): Parts {
  const { generation, languageModel } = network.config;
  return { ...partsOf(network, { ...generation, modelSize: modelSizeOf(languageModel.size) }), precision };
}

function newParts(options: AudioGenOptions): Parts {
  if (typeof options !== "object" || options instanceof URL) {
    throw new TypeError(
      "The constructor makes an untrained network; to read a file, use AudioGenModel.load.",
    );
  }
  const network = new AudioGenNetwork({ ...newConfig(options), generation: resolveSettings(options) }).eval();
  return { ...nativeParts(network), isNew: true, hasWeights: false, isTrained: false };
}

function letGo({ stages, users }: Parts): void {
  if (--users.count > 0) return;
  for (const stage of [stages.textEncoder, stages.languageModel, stages.codec]) stage[Symbol.dispose]();
}

function assemble(settings: AudioGenSettings, parts: Parts): AudioGenModel {
  const own = { ...settings };
  partsFor.set(own, parts);
  try {
    return new AudioGenModel(own);
  } catch (error) {
    letGo(parts);
    throw error;
  }
}

/**
 * Sound and music from a description.
 *
 * @example
 * using sounds = await AudioGenModel.load("./musicgen-small");
 * const audio = await sounds.generateAudio("a dog barking", { durationSeconds: 3, seed: 1 });
 */
export class AudioGenModel extends SoundGenerator {
  /** The largest published size that the language model's width reaches; "small" for any below. */
  readonly modelSize: AudioGenModelSize;
  readonly #settings: AudioGenSettings;
  readonly #parts: Parts;
  #trainer: StepTrainer | undefined;
  /** Training calls take turns, as they share the gradients. */
  #training: Promise<unknown> = Promise.resolve();

  /** A network with random weights, to be trained. To generate, `load` one. */
  constructor(options: AudioGenOptions = {}) {
    const parts = partsFor.get(options) ?? newParts(options);
    super(parts.stages, options, parts.stored);
    this.modelSize = parts.stored.modelSize ?? "medium";
    this.#settings = { ...options };
    this.#parts = parts;
  }

  /** Reads a model that Melisma saved, a Transformers MusicGen folder, or audiocraft's checkpoints. */
  static async load(source: ModelSource, options: AudioGenLoadOptions = {}): Promise<AudioGenModel> {
    if (source === undefined) {
      throw new TypeError('Name a model to load, such as `sounds` from "@melisma/model-sounds".');
    }
    const { backend = defaultBackend(), precision = "float32" } = options;
    if (!PRECISIONS.includes(precision)) {
      throw new RangeError(`precision must be one of ${PRECISIONS.join(", ")}, but got ${precision}.`);
    }
    // A mistake should show before gigabytes have been read. Only the stride has to wait for the file's window.
    resolveSettings({ ...options, strideSeconds: undefined });
    const network = await loadNetwork(source, { ...options, backend });
    return assemble(options, nativeParts(network, precision));
  }

  /**
   * Generates through ONNX Runtime, from MusicGen as Optimum exports it and transformers.js keeps it.
   *
   * @example
   * import * as runtime from "onnxruntime-node";
   *
   * using music = await AudioGenModel.fromOnnx("./musicgen-small-onnx", { runtime });
   */
  static async fromOnnx(source: OnnxModelSource, options: AudioGenOnnxOptions): Promise<AudioGenModel> {
    const { stages, stored } = await loadOnnxStages(source, options);
    return AudioGenModel.fromStages(stages, options, stored);
  }

  /** Generates through stages of any kind. Disposing of the model disposes of them. */
  static fromStages(
    stages: Stages,
    settings: AudioGenSettings = {},
    stored: StoredSettings = {},
  ): AudioGenModel {
    return assemble(settings, partsOf(stages, stored));
  }

  get metadata(): AudioGenMetadata {
    const { stages, precision } = this.#parts;
    const { streams, channels, codebookSize } = stages.languageModel;
    return {
      modelSize: this.modelSize,
      sampleRate: stages.codec.sampleRate,
      channels,
      framesPerSecond: framesPerSecond(stages),
      numCodebooks: streams / channels,
      codebookSize,
      windowSeconds: this.generation.windowSeconds,
      parameterCount: stages instanceof AudioGenNetwork ? stages.parameterCount : undefined,
      precision,
    };
  }

  /**
   * One step of teacher forcing on one clip, no longer than the window; gives the loss before it. Leave about one
   * caption in ten empty, which teaches what guidance leans away from. For a collection, see `trainSounds`.
   */
  async train(caption: Prompt, expected: Audio): Promise<number> {
    return this.#withTrainer("train", async (trainer, call) => {
      const loss = await trainer.train(await this.#example(call, caption, expected));
      this.#parts.isTrained = true;
      return loss;
    });
  }

  /** The gradient of that loss, laid out as `getParameters()`. It changes no weight. */
  async computeGradients(caption: Prompt, expected: Audio): Promise<Float32Array> {
    return this.#withTrainer("computeGradients", async (trainer, call) =>
      trainer.gradients(await this.#example(call, caption, expected)),
    );
  }

  /** One step of the optimiser along gradients laid out as `getParameters()`. */
  async updateParameters(gradients: Float32Array): Promise<void> {
    return this.#withTrainer("updateParameters", async (trainer) => {
      trainer.update(gradients);
      this.#parts.isTrained = true;
    });
  }

  /** A copy of every weight, end to end. */
  async getParameters(): Promise<Float32Array> {
    return this.#withTrainer("getParameters", (trainer) => trainer.parameters());
  }

  /** The bytes of one file for `load`, with the tokenizer, the three networks and the settings for generating. */
  async save({
    precision,
  }: {
    readonly precision?: "float32" | "float16";
  } = {}): Promise<Uint8Array<ArrayBuffer>> {
    const network = this.#native("save");
    return this.run(undefined, () => network.encode(precision, { generation: this.generation }));
  }

  /** A model that is trained and disposed of apart from this one. */
  async clone(): Promise<AudioGenModel> {
    return this.run(undefined, async ({ stages, signal }) => {
      const parts = this.#parts;
      if (!(stages instanceof AudioGenNetwork)) {
        parts.users.count++;
        return assemble(this.#settings, parts);
      }
      const copy = await stages.copy({ backend: this.backend, precision: parts.precision, signal });
      return assemble(this.#settings, { ...parts, stages: copy, users: { count: 1 } });
    });
  }

  protected get isTrained(): boolean {
    return this.#parts.isTrained;
  }

  protected prepare(): void {
    const { stages, hasWeights } = this.#parts;
    if (hasWeights || !(stages instanceof AudioGenNetwork)) return;
    stages.initialize({ backend: this.backend, seed: this.#settings.seed });
    this.#parts.hasWeights = true;
  }

  protected release(): void {
    this.#trainer?.[Symbol.dispose]();
    letGo(this.#parts);
  }

  #native(member: string): AudioGenNetwork {
    if (this.#parts.stages instanceof AudioGenNetwork) return this.#parts.stages;
    throw new Error(
      `${member} needs the weights of native networks; use AudioGenModel.load with a checkpoint.`,
    );
  }

  #withTrainer<Result>(
    member: string,
    work: (trainer: StepTrainer, call: Call) => Promise<Result>,
  ): Promise<Result> {
    const network = this.#native(member);
    const step = (call: Call) => {
      network.widen();
      this.#parts.precision = "float32";
      this.#trainer ??= new StepTrainer(network, this.#settings, this.#parts.isNew);
      return work(this.#trainer, call);
    };
    const result = this.#training.then(() => this.run(undefined, step));
    this.#training = result.catch(() => {});
    return result;
  }

  async #example(call: Call, caption: Prompt, audio: Audio): Promise<Example> {
    const { windowSeconds, maxTextLength } = this.generation;
    this.checkRecording(audio, "Training");
    const seconds = audio.channels[0].length / audio.sampleRate;
    if (seconds > windowSeconds) {
      throw new RangeError(
        `A clip of ${seconds} s does not fit the window of ${windowSeconds} s; cut it into shorter ones.`,
      );
    }
    const textOptions = { maxTextLength, onWarning: console.warn };
    const ids = isBlank(caption) ? [] : readPrompt(call.stages.tokenizer, caption, textOptions).ids;
    const { channels } = await forCodec(call, audio);
    return { ids, codes: await encodeSound(call, channels), samples: channels[0] };
  }
}
