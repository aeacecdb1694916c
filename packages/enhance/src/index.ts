export type { AudioBlocks, AudioEnhancer } from "./audio-enhancer.ts";
export { AudioEnhancerBase, type FrameContext } from "./audio-enhancer-base.ts";
export type { EchoOptions, EchoReport, EchoStream } from "./echo/echo-stream.ts";
export type { EnhancerStream } from "./enhancer-stream.ts";
export { createEnhancerTransform } from "./live/web-transform.ts";
export { OmLsaEnhancer } from "./om-lsa.ts";
export type { EnhancerOptions, RunOptions } from "./options.ts";
export { SpectralSubtractionEnhancer } from "./spectral-subtraction.ts";
export { WienerEnhancer } from "./wiener.ts";
