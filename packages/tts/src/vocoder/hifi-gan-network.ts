// HiFi-GAN's generator (Kong, Kim and Bae, 2020). Parameters have the names of its checkpoints.
import { Conv1d, ConvTranspose1d, Module } from "@melisma/layers";
import { type FusedOptions, scope, type Tensor } from "@melisma/tensor";

export interface HifiGanShape {
  readonly nMels: number;
  /** Halved by each stage. */
  readonly channels: number;
  readonly stages: readonly { readonly rate: number; readonly kernelSize: number }[];
  /** Every stage has these residual blocks, side by side. */
  readonly blocks: readonly { readonly kernelSize: number; readonly dilations: readonly number[] }[];
  /** In V1 and V2 a plain convolution follows each dilated one. */
  readonly paired: boolean;
  /** SpeechBrain's convolutions pad by reflection; the original's, with zeros. */
  readonly reflect: boolean;
}

const SLOPE = 0.1;
const FINAL_SLOPE = 0.01;
const OUTER_KERNEL = 7;

/** Keeps the length. */
class SameConv extends Conv1d {
  /** How many inputs to each side an output depends on. */
  readonly reach: number;
  readonly #reflect: boolean;

  constructor(inputs: number, outputs: number, kernelSize: number, reflect: boolean, dilation = 1) {
    const reach = (dilation * (kernelSize - 1)) / 2;
    super(inputs, outputs, kernelSize, { dilation, padding: reflect ? 0 : reach });
    this.reach = reach;
    this.#reflect = reflect;
  }

  override forward(x: Tensor, fused?: FusedOptions): Tensor {
    return scope(() => super.forward(this.#reflect ? x.pad(2, this.reach, this.reach, "reflect") : x, fused));
  }
}

class ResidualBlock extends Module {
  readonly dilated: SameConv[];
  readonly plain: SameConv[];
  readonly reach: number;

  constructor(channels: number, block: HifiGanShape["blocks"][number], { paired, reflect }: HifiGanShape) {
    super();
    const conv = (dilation: number) => new SameConv(channels, channels, block.kernelSize, reflect, dilation);
    this.dilated = block.dilations.map(conv);
    this.plain = paired ? block.dilations.map(() => conv(1)) : [];
    this.reach = [...this.dilated, ...this.plain].reduce((sum, { reach }) => sum + reach, 0);
  }

  protected override members(): Iterable<readonly [string, unknown]> {
    const { dilated, plain } = this;
    return Object.entries(plain.length > 0 ? { convs1: dilated, convs2: plain } : { convs: dilated });
  }

  forward(input: Tensor): Tensor {
    const layer = (residual: Tensor, dilated: SameConv, index: number): Tensor =>
      scope(() => {
        const x = residual.leakyRelu(SLOPE);
        const plain: SameConv | undefined = this.plain[index];
        if (!plain) return dilated.forward(x, { residual });
        return plain.forward(dilated.forward(x, { reluSlope: SLOPE }), { residual });
      });
    return scope(() => this.dilated.reduce(layer, input));
  }
}

export class HifiGanNetwork extends Module {
  readonly convPre: SameConv;
  readonly ups: ConvTranspose1d[];
  readonly resblocks: ResidualBlock[];
  readonly convPost: SameConv;
  readonly shape: HifiGanShape;
  /** How many frames to each side a frame's samples depend on. */
  readonly contextFrames: number;
  /** The same after each stage's upsampling, in that stage's steps. */
  readonly #reaches: number[] = [];

  constructor(shape: HifiGanShape) {
    super();
    const { nMels, channels, stages, blocks, reflect } = shape;
    this.shape = shape;
    this.convPre = new SameConv(nMels, channels, OUTER_KERNEL, reflect);
    this.ups = stages.map(({ rate, kernelSize }, stage) => {
      const geometry = { stride: rate, padding: (kernelSize - rate) / 2 };
      return new ConvTranspose1d(channels >> stage, channels >> (stage + 1), kernelSize, geometry);
    });
    this.resblocks = stages.flatMap((_, stage) =>
      blocks.map((block) => new ResidualBlock(channels >> (stage + 1), block, shape)),
    );
    this.convPost = new SameConv(channels >> stages.length, 1, OUTER_KERNEL, reflect);

    const blockReach = Math.max(...this.resblocks.map(({ reach }) => reach));
    const innerReach = stages.reduceRight((later, { rate, kernelSize }) => {
      this.#reaches.unshift(later + blockReach);
      return Math.ceil((later + blockReach + (kernelSize - rate) / 2) / rate);
    }, this.convPost.reach);
    this.contextFrames = innerReach + this.convPre.reach;
  }

  /**
   * [batch, nMels, frames] → [batch, 1, samples]. `context` counts the frames at the start and at the end that
   * are there for their neighbours' sake: they get no samples, and each stage drops what it can of them.
   */
  forward(mel: Tensor, context: readonly number[] = [0, 0]): Tensor {
    const { stages, blocks } = this.shape;
    let margins = context;
    const trimmed = (x: Tensor, reach: number): Tensor => {
      const [before, after] = margins.map((margin) => Math.max(0, margin - reach));
      margins = margins.map((margin) => Math.min(margin, reach));
      return before + after > 0 ? x.slice(2, before, x.dim(2) - after).contiguous() : x;
    };
    const stage = (input: Tensor, up: ConvTranspose1d, index: number): Tensor =>
      scope(() => {
        margins = margins.map((margin) => margin * stages[index].rate);
        const x = trimmed(up.forward(input.leakyRelu(SLOPE)), this.#reaches[index]);
        return this.resblocks
          .slice(index * blocks.length, (index + 1) * blocks.length)
          .map((block) => block.forward(x))
          .reduce((sum, output) => sum.add(output))
          .mul(1 / blocks.length);
      });
    return scope(() => {
      const features = this.ups.reduce(stage, this.convPre.forward(mel));
      return trimmed(this.convPost.forward(features.leakyRelu(FINAL_SLOPE)), 0).tanh();
    });
  }
}
