export {
  AudioProcessor,
  type AudioProcessorOptions,
  type GriffinLimStage,
  type ImageSpectrogram,
  type MelStage,
  type StftStage,
} from "./audio-processor.ts";
export type { BackendOptions, ComputeOptions } from "./compute.ts";
export { amplitudeToDb, type DecibelOptions, dbToAmplitude, dbToPower, powerToDb } from "./decibels.ts";
export type { PadMode } from "./framing.ts";
export { type GriffinLimOptions, griffinLim } from "./griffin-lim.ts";
export { type InverseOptions, istft } from "./istft.ts";
export { type MelComputeOptions, melSpectrogram, melSpectrogramStream } from "./mel.ts";
export {
  type MelConfig,
  type MelOptions,
  type MelPresetName,
  type MelScale,
  melConfig,
  melPresets,
} from "./mel-config.ts";
export { hzToMel, type MelFilters, melFilters, melFrequencies, melToHz } from "./mel-filters.ts";
export { invertMel, melToMagnitude } from "./mel-inverse.ts";
export { type MfccOptions, mfcc } from "./mfcc.ts";
export { type PitchOptions, type PitchTrack, trackPitch } from "./pitch.ts";
export { Resampler, type ResamplerOptions, resample, resampleSamples, resampleStream } from "./resample.ts";
export type { ComplexSpectrogram, Spectrogram } from "./spectrogram.ts";
export { magnitudeSpectrogram, stft } from "./stft.ts";
export { frameTimes, type StftConfig, type StftOptions, stftFrameCount } from "./stft-config.ts";
export { type FrameHandler, IstftStream, StftStream } from "./stft-stream.ts";
export { createWindow, type WindowName } from "./window.ts";
