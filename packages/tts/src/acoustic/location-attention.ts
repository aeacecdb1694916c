import { Conv1d, Linear, Module } from "@melisma/layers";
import { scope, stack, type Tensor, zeros } from "@melisma/tensor";
import type { Tacotron2Config } from "./config.ts";

/** The encoder's output, as the attention reads it. */
export interface AttendedText {
  /** [batch, symbols, encoderDim] */
  readonly memory: Tensor;
  /** [batch, symbols, attentionDim] */
  readonly keys: Tensor;
  /** [batch, symbols]: 1 where a shorter text is padded. */
  readonly padding?: Tensor;
}

export interface AttentionState {
  /** [batch, symbols] */
  readonly weights: Tensor;
  /** The sum of `weights` over the steps so far. */
  readonly cumulative: Tensor;
  /** [batch, encoderDim] */
  readonly context: Tensor;
}

/** Additive attention that also sees where it has looked before (Chorowski and others, 2015). */
export class LocationAttention extends Module {
  readonly queryLayer: Linear;
  readonly memoryLayer: Linear;
  readonly v: Linear;
  readonly locationLayer: { readonly locationConv: Conv1d; readonly locationDense: Linear };

  constructor(config: Tacotron2Config) {
    super();
    const { attentionDim, locationFilters, locationKernelSize: kernel } = config;
    const bias = false;
    this.queryLayer = new Linear(config.attentionRnnDim, attentionDim, { bias });
    this.memoryLayer = new Linear(config.encoderDim, attentionDim, { bias });
    this.v = new Linear(attentionDim, 1, { bias });
    this.locationLayer = {
      locationConv: new Conv1d(2, locationFilters, kernel, { padding: (kernel - 1) / 2, bias }),
      locationDense: new Linear(locationFilters, attentionDim, { bias }),
    };
  }

  read(memory: Tensor, padding?: Tensor): AttendedText {
    return { memory: memory.contiguous(), keys: this.memoryLayer.forward(memory), padding };
  }

  zeroState({ memory }: AttendedText): AttentionState {
    const [batch, symbols, width] = memory.shape;
    return {
      weights: zeros([batch, symbols], memory),
      cumulative: zeros([batch, symbols], memory),
      context: zeros([batch, width], memory),
    };
  }

  /** `query` is [batch, attentionRnnDim]. */
  forward(query: Tensor, { memory, keys, padding }: AttendedText, previous: AttentionState): AttentionState {
    return scope(() => {
      const { locationConv, locationDense } = this.locationLayer;
      const history = locationConv.forward(stack([previous.weights, previous.cumulative], 1));
      const located = locationDense.forward(history.transpose(1, 2), { residual: keys });
      const energies = this.v
        .forward(located.add(this.queryLayer.forward(query).unsqueeze(1)).tanh())
        .squeeze(2);
      const weights = (padding ? energies.maskedFill(padding, -Infinity) : energies).softmax(1);
      const context = weights.unsqueeze(1).matmul(memory).squeeze(1);
      return { weights, cumulative: previous.cumulative.add(weights), context };
    });
  }
}
