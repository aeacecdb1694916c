export { type Audio, checkAudio, concatAudio, frameCount, toMono } from "./audio.ts";
export { type AudioSource, decodeAudio, decodeAudioStream } from "./decode.ts";
export { encodeWav, type WavBits, type WavOptions } from "./encode.ts";
export { AudioError, type AudioErrorCode } from "./errors.ts";
export type { AudioReader, DecodeOptions } from "./reader.ts";
