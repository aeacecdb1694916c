export {
  type Bar,
  type BarChartOptions,
  barChartPng,
  type Grid,
  type HeatMapOptions,
  heatMapPng,
  type LinePlotOptions,
  type LineSeries,
  linePlotPng,
} from "./charts.ts";
export type { FigureOptions } from "./figure.ts";
export {
  audioToRiffusionPng,
  decodeRiffusionPng,
  encodeRiffusionPng,
  type RiffusionBands,
  type RiffusionDecodeOptions,
  type RiffusionImage,
  riffusionPngToAudio,
} from "./riffusion.ts";
export { type SpectrogramPictureOptions, spectrogramPng } from "./spectrogram-picture.ts";
