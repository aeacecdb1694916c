// The encoder half of T5 (Raffel et al., 2020).
import { Dropout, Embedding, Linear, Module, normal, RmsNorm } from "@melisma/layers";
import { attention, noGrad, scope, type Tensor, tensor } from "@melisma/tensor";
import type { TextEncoder, TextStates } from "../stages.ts";

export interface T5Config {
  readonly vocabularySize: number;
  readonly size: number;
  readonly layers: number;
  readonly heads: number;
  /** `heads * headSize` need not be `size`. */
  readonly headSize: number;
  readonly feedForwardSize: number;
  readonly activation: "relu" | "gated-gelu";
  /** Of relative positions, half for each direction. 32 unless given. */
  readonly buckets?: number;
  /** Tokens farther apart share a bucket. 128 unless given. */
  readonly maxDistance?: number;
  /** 1e-6 unless given. */
  readonly epsilon?: number;
  /** While training. 0 unless given. */
  readonly dropout?: number;
}

/** Near distances have a bucket each; far ones share buckets that widen logarithmically. */
export function positionBucket(keyMinusQuery: number, buckets: number, maxDistance: number): number {
  const perSide = Math.floor(buckets / 2);
  const exact = Math.floor(perSide / 2);
  const distance = Math.abs(keyMinusQuery);
  const side = keyMinusQuery > 0 ? perSide : 0;
  if (distance < exact) return side + distance;
  // A distance on a border, such as 16, must not fall short of it by rounding.
  const far = (Math.log(distance / exact) / Math.log(maxDistance / exact)) * (perSide - exact) + 1e-9;
  return side + Math.min(exact + Math.floor(far), perSide - 1);
}

/** The tanh approximation, with which gated T5 models were trained. */
function approximateGelu(x: Tensor): Tensor {
  const scale = Math.sqrt(2 / Math.PI);
  const inner = x.mul(x.square().affine(0.044715 * scale, scale));
  return x.mul(inner.tanh().affine(0.5, 0.5));
}

function projection(inputs: number, outputs: number, deviation = inputs ** -0.5): Linear {
  const layer = new Linear(inputs, outputs, { bias: false });
  layer.weight.initializer = normal(deviation);
  return layer;
}

class T5Block extends Module {
  readonly attentionNorm: RmsNorm;
  readonly query: Linear;
  readonly key: Linear;
  readonly value: Linear;
  readonly output: Linear;
  readonly feedForwardNorm: RmsNorm;
  readonly gate: Linear | undefined;
  readonly up: Linear;
  readonly down: Linear;
  readonly dropout: Dropout;
  readonly #heads: number;

  constructor({ size, heads, headSize, feedForwardSize, activation, epsilon, dropout = 0 }: T5Config) {
    super();
    this.#heads = heads;
    this.attentionNorm = new RmsNorm(size, { epsilon });
    // T5 does not scale its scores; the queries' small start stands in for that.
    this.query = projection(size, heads * headSize, (size * headSize) ** -0.5);
    this.key = projection(size, heads * headSize);
    this.value = projection(size, heads * headSize);
    this.output = projection(heads * headSize, size);
    this.feedForwardNorm = new RmsNorm(size, { epsilon });
    if (activation === "gated-gelu") this.gate = projection(size, feedForwardSize);
    this.up = projection(size, feedForwardSize);
    this.down = projection(feedForwardSize, size);
    this.dropout = new Dropout(dropout);
  }

  forward(input: Tensor, bias: Tensor, mask: Tensor | undefined): Tensor {
    return scope(() => {
      const normed = this.attentionNorm.forward(input);
      const [queries, keys, values] = [this.query, this.key, this.value].map((layer) =>
        layer.forward(normed).unflatten(2, [this.#heads, -1]).transpose(1, 2),
      );
      const attended = attention(queries, keys, values, { bias, mask, scale: 1 });
      const x = input.add(this.dropout.forward(this.output.forward(attended.transpose(1, 2).flatten(2))));

      const features = this.feedForwardNorm.forward(x);
      const hidden = this.gate
        ? approximateGelu(this.gate.forward(features)).mul(this.up.forward(features))
        : this.up.forward(features, { reluSlope: 0 });
      return x.add(this.dropout.forward(this.down.forward(hidden)));
    });
  }
}

export class T5Encoder extends Module implements TextEncoder {
  readonly embedding: Embedding;
  /** [buckets, heads]: added to the attention scores of every block. */
  readonly positionBias: Embedding;
  readonly blocks: readonly T5Block[];
  readonly norm: RmsNorm;
  readonly #config: T5Config;

  constructor(config: T5Config) {
    super();
    this.#config = config;
    this.embedding = new Embedding(config.vocabularySize, config.size);
    this.positionBias = new Embedding(config.buckets ?? 32, config.heads);
    this.positionBias.weight.initializer = normal(config.size ** -0.5);
    this.blocks = Array.from({ length: config.layers }, () => new T5Block(config));
    this.norm = new RmsNorm(config.size, { epsilon: config.epsilon });
  }

  /**
   * int32 [batch, tokens] → [batch, tokens, size]
   * @param mask [batch, tokens], with 0 for padding.
   */
  forward(ids: Tensor, mask?: Tensor): Tensor {
    const { buckets = 32, maxDistance = 128 } = this.#config;
    const tokens = ids.dim(1);
    const pairs = new Int32Array(tokens * tokens).map((_, pair) =>
      positionBucket((pair % tokens) - Math.floor(pair / tokens), buckets, maxDistance),
    );
    return scope(() => {
      const bias = this.positionBias
        .forward(tensor(pairs, { backend: ids.backend, shape: [tokens, tokens] }))
        .permute([2, 0, 1]);
      const keyMask = mask?.reshape([-1, 1, 1, tokens]);
      let x = this.embedding.forward(ids);
      for (const block of this.blocks) x = block.forward(x, bias, keyMask);
      return this.norm.forward(x);
    });
  }

  async encode(ids: readonly number[]): Promise<TextStates> {
    const { backend } = this;
    const data = await scope(() =>
      noGrad(() => this.forward(tensor(Int32Array.from(ids), { backend, shape: [1, ids.length] })).data()),
    );
    return { data, tokens: ids.length, size: this.#config.size };
  }
}
