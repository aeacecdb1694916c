// A checkpoint's shapes give the architecture. Only its config.json knows the rest, if that is not the usual.
import { type MelConfig, melConfig, melPresets } from "@melisma/dsp";
import { type WeightFile, WeightFileError } from "@melisma/tensor/files";
import type { HifiGanShape } from "./hifi-gan-network.ts";

/** What is read of HiFi-GAN's `config.json`. */
export interface HifiGanConfig {
  readonly upsample_rates?: readonly number[];
  readonly resblock_dilation_sizes?: readonly (readonly number[])[];
  readonly sampling_rate?: number;
  readonly n_fft?: number;
  readonly win_size?: number;
  readonly fmin?: number;
  /** null stands for half the sample rate. */
  readonly fmax?: number | null;
}

const PAIRED_DILATIONS = [1, 3, 5];
const V3_DILATIONS: Readonly<Record<number, readonly number[]>> = { 3: [1, 2], 5: [2, 6], 7: [3, 12] };
const MAX_DILATION = 256;

interface Generator {
  readonly weights: WeightFile;
  readonly shape: HifiGanShape;
  readonly mel: MelConfig;
}

function weightShape(weights: WeightFile, layer: string): readonly number[] | undefined {
  const names = ["weight", "weight_v", "parametrizations.weight.original1"].map((name) => `${layer}.${name}`);
  return names.map((name) => weights.tensors.get(name)?.shape).find(Boolean);
}

/** The shapes of the layers `name(0)`, `name(1)`, … */
function series(weights: WeightFile, name: (index: number) => string): (readonly number[])[] {
  const shapes: (readonly number[])[] = [];
  for (;;) {
    const shape = weightShape(weights, name(shapes.length));
    if (!shape) return shapes;
    shapes.push(shape);
  }
}

export function readGenerator(file: WeightFile, config: HifiGanConfig): Generator {
  const first = [...file.tensors.keys()]
    .map((name) => /^(.*\.|)conv_pre\.(conv\.)?bias$/.exec(name))
    .find(Boolean);
  if (!first) {
    throw new WeightFileError(
      file.name,
      "it holds no HiFi-GAN generator; give a file such as generator_v2 or g_02500000.",
    );
  }
  const [, prefix, speechBrain] = first;
  const weights = file.renamed((name) =>
    name.startsWith(prefix) ? name.slice(prefix.length).replace(".conv.", ".") : undefined,
  );
  const unknown = (what: string) =>
    new WeightFileError(file.name, `${what}; put the config.json that it was trained with beside it.`);

  const [channels, nMels] = weightShape(weights, "conv_pre") ?? [];
  const stages = series(weights, (index) => `ups.${index}`).map(([, , kernelSize], index) => {
    const rate = config.upsample_rates?.[index] ?? kernelSize / 2;
    if (Number.isInteger(rate) && rate >= 1 && rate <= kernelSize && (kernelSize - rate) % 2 === 0) {
      return { rate, kernelSize };
    }
    throw unknown(`an upsampling rate of ${rate} does not fit its kernel of ${kernelSize}`);
  });
  const paired = weightShape(weights, "resblocks.0.convs1.0") !== undefined;
  const allBlocks = series(weights, (index) => `resblocks.${index}.${paired ? "convs1" : "convs"}.0`);
  if (!nMels || stages.length === 0 || allBlocks.length < stages.length) {
    throw new WeightFileError(file.name, "its layers are not those of HiFi-GAN V1, V2 or V3.");
  }
  const blocks = allBlocks.slice(0, allBlocks.length / stages.length).map(([, , kernelSize], index) => {
    const dilations =
      config.resblock_dilation_sizes?.[index] ?? (paired ? PAIRED_DILATIONS : V3_DILATIONS[kernelSize]);
    const usable = (gap: number) => Number.isInteger(gap) && gap >= 1 && gap <= MAX_DILATION;
    if (Array.isArray(dilations) && dilations.every(usable)) return { kernelSize, dilations };
    throw unknown(`the dilations for its kernels of ${kernelSize} are not known`);
  });

  const usual = melPresets.hifigan;
  const hopLength = stages.reduce((product, { rate }) => product * rate, 1);
  const sampleRate = config.sampling_rate ?? usual.sampleRate;
  const nFft = config.n_fft ?? 4 * hopLength;
  const mel = melConfig({
    ...usual,
    sampleRate,
    nMels,
    hopLength,
    nFft,
    windowLength: config.win_size ?? nFft,
    fMin: config.fmin ?? usual.fMin,
    fMax: config.fmax === null ? sampleRate / 2 : (config.fmax ?? usual.fMax),
  });
  return {
    weights,
    mel,
    shape: { nMels, channels, stages, blocks, paired, reflect: speechBrain !== undefined },
  };
}
