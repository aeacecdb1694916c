export {
  type AudioGenLoadOptions,
  type AudioGenMetadata,
  AudioGenModel,
  type StoredSettings,
} from "./audiogen-model.ts";
export { UnknownPromptError } from "./errors.ts";
export type { Prompt } from "./generation/prompts.ts";
export type { InpaintMask, Span } from "./generation/spans.ts";
export type { ModelSource } from "./loaders/source.ts";
export type { Precision } from "./network.ts";
export type { AudioGenOptions } from "./new-config.ts";
export type { OnnxVariant } from "./onnx/graphs.ts";
export type { AudioGenOnnxOptions, OnnxGraphs, OnnxModelSource } from "./onnx/load.ts";
export type {
  AudioGenModelSize,
  AudioGenSettings,
  CallOptions,
  ContinueOptions,
  DefaultOptions,
  GeneratedAudio,
  GenerateOptions,
  InpaintOptions,
} from "./options.ts";
export type { GenerationSettings, Sampling } from "./settings.ts";
export type {
  Codec,
  CodecEncoder,
  CodecOptions,
  Codes,
  DecodingSession,
  LanguageModel,
  Reading,
  Stages,
  TextEncoder,
  TextStates,
  Tokenizer,
} from "./stages.ts";
