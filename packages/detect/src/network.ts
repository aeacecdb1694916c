import { BatchNorm, BottleneckBlock, Conv1d, Conv2d, Dropout, Module } from "@melisma/layers";
import { avgPool1d, cat, maxPool1d, maxPool2d, scope, type Tensor } from "@melisma/tensor";
import { type DetectorConfig, STEP_FRAMES } from "./config.ts";
import { inputChannels } from "./features.ts";

/** How far to either side of a step the convolutions look, in steps. */
export const CONTEXT_STEPS = 5;

/**
 * A small residual network that is convolutional in time from end to end. Given more than a window it scores
 * every window in it, and those that overlap share all their convolutions.
 */
export class DetectorNetwork extends Module {
  readonly stem: Conv2d;
  readonly stemNorm: BatchNorm;
  readonly blocks: BottleneckBlock[];
  /** Spans all bands, so that the network knows pitch. */
  readonly neck: Conv1d;
  readonly neckNorm: BatchNorm;
  /** Widens the view to a call that fills the window. */
  readonly context: Conv1d;
  readonly contextNorm: BatchNorm;
  readonly dropout: Dropout = new Dropout(0.2);
  readonly head: Conv1d;
  readonly #windowSteps: number;

  constructor(config: DetectorConfig) {
    super();
    const { width } = config;
    this.stem = new Conv2d(inputChannels(config), width, 5, { stride: 2, padding: 2, bias: false });
    this.stemNorm = new BatchNorm(width);
    // Starting as their shortcuts suits deep networks; this one learns faster without.
    const options = { zeroInitResidual: false };
    this.blocks = [
      new BottleneckBlock(width, width, options),
      new BottleneckBlock(4 * width, 1.5 * width, options),
      new BottleneckBlock(6 * width, 1.5 * width, options),
    ];
    this.neck = new Conv1d((6 * width * config.mel.nMels) / 8, 4 * width, 1, { bias: false });
    this.neckNorm = new BatchNorm(4 * width);
    this.context = new Conv1d(4 * width, 4 * width, 3, { padding: 1, bias: false });
    this.contextNorm = new BatchNorm(4 * width);
    this.head = new Conv1d(8 * width, config.labels.length, 1);
    this.#windowSteps = config.windowFrames / STEP_FRAMES;
  }

  /** Features [batch, channels, bins, frames] → logits [batch, labels, windows], one window every 8 frames. */
  forward(features: Tensor): Tensor {
    return scope(() => {
      const [first, second, third] = this.blocks;
      const edges = this.stemNorm.forward(maxPool2d(this.stem.forward(features), 2), { reluSlope: 0 });
      const shapes = third.forward(second.forward(maxPool2d(first.forward(edges), 2))); // [batch, 6 width, bins / 8, frames / 8]
      const moments = this.neckNorm.forward(this.neck.forward(shapes.flatten(1, 2)), { reluSlope: 0 });
      const steps = this.contextNorm.forward(this.context.forward(moments), {
        residual: moments,
        reluSlope: 0,
      });
      // The maximum finds a call anywhere in the window; the mean hears what lasts.
      const pooled = [maxPool1d, avgPool1d].map((pool) => pool(steps, this.#windowSteps, { stride: 1 }));
      return this.head.forward(this.dropout.forward(cat(pooled, 1)));
    });
  }

  /** As `forward`, but probabilities [batch, windows, labels]. */
  score(features: Tensor): Tensor {
    return scope(() => this.forward(features).transpose(1, 2).softmax());
  }
}
