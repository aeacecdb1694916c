export type {
  Codec,
  CodecEncoder,
  CodecOptions,
  Codes,
  DecodingSession,
  LanguageModel,
  Stages,
  TextEncoder,
  TextStates,
  Tokenizer,
} from "./stages.ts";
