export type {
  AcousticModel,
  AcousticOptions,
  AcousticResult,
  Speaker,
  StopReason,
} from "./acoustic/acoustic-model.ts";
export { decodeText } from "./text/decode.ts";
export { type PreparedText, TextFrontEnd, type TextStream, type Utterance } from "./text/front-end.ts";
export type { Alphabet } from "./text/symbols.ts";
