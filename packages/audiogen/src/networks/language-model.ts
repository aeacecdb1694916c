// The decoder of AudioGen and MusicGen (Copet et al., 2023): a causal transformer over columns of the delay pattern.
import {
  Dropout,
  Embedding,
  type KeysAndValues,
  KeyValueCache,
  LayerNorm,
  Linear,
  Module,
  normal,
} from "@melisma/layers";
import { attention, noGrad, scope, type Tensor, tensor } from "@melisma/tensor";
import type { DecodingSession, LanguageModel, TextStates } from "../stages.ts";

export interface LanguageModelConfig {
  /** For each channel. */
  readonly codebooks: number;
  readonly codebookSize: number;
  readonly channels: 1 | 2;
  readonly size: number;
  readonly layers: number;
  readonly heads: number;
  readonly feedForwardSize: number;
  /** The width of the text encoder's states. Without it they are `size` wide, and are not projected. */
  readonly textSize?: number;
  /** "gelu" unless given. */
  readonly activation?: "gelu" | "relu";
  /** Of each residual branch, while training. 0 unless given. */
  readonly dropout?: number;
}

/** What every block attends to. `mask` is [batch, 1, 1, tokens]. */
interface Memory {
  readonly layers: readonly KeysAndValues[];
  readonly mask: Tensor;
}

/** Prompts are taken in by this many steps at a time, which bounds the attention scores' memory. */
const PREFILL_STEPS = 128;

/** [steps, size]: cosines, then sines. */
function sinusoids(first: number, steps: number, size: number): Float32Array {
  const half = size / 2;
  const table = new Float32Array(steps * size);
  for (let i = 0; i < half; i++) {
    const frequency = 10000 ** (-i / (half - 1));
    for (let step = 0; step < steps; step++) {
      table[step * size + i] = Math.cos((first + step) * frequency);
      table[step * size + half + i] = Math.sin((first + step) * frequency);
    }
  }
  return table;
}

function projection(inputs: number, outputs: number, gain = 1): Linear {
  const layer = new Linear(inputs, outputs, { bias: false });
  layer.weight.initializer = normal(gain * inputs ** -0.5);
  return layer;
}

class Block extends Module {
  readonly selfNorm: LayerNorm;
  /** Queries, keys and values, in that order. */
  readonly selfInput: Linear;
  readonly selfOutput: Linear;
  readonly crossNorm: LayerNorm;
  readonly crossQuery: Linear;
  /** Keys, then values. */
  readonly crossSource: Linear;
  readonly crossOutput: Linear;
  readonly feedForwardNorm: LayerNorm;
  readonly up: Linear;
  readonly down: Linear;
  readonly dropout: Dropout;
  readonly #config: LanguageModelConfig;

  constructor(config: LanguageModelConfig) {
    super();
    const { size, feedForwardSize, layers, dropout = 0 } = config;
    // All the branches together start with the variance of one.
    const branchGain = (3 * layers) ** -0.5;
    this.#config = config;
    this.selfNorm = new LayerNorm(size);
    this.selfInput = projection(size, 3 * size, 0.7);
    this.selfOutput = projection(size, size, branchGain);
    this.crossNorm = new LayerNorm(size);
    this.crossQuery = projection(size, size, 0.7);
    this.crossSource = projection(size, 2 * size);
    this.crossOutput = projection(size, size, branchGain);
    this.feedForwardNorm = new LayerNorm(size);
    this.up = projection(size, feedForwardSize);
    this.down = projection(feedForwardSize, size, branchGain);
    this.dropout = new Dropout(dropout);
  }

  /** [batch, steps, count * size] → `count` of [batch, heads, steps, headSize] */
  #heads(x: Tensor, count: number): Tensor[] {
    return x.unflatten(2, [count, this.#config.heads, -1]).permute([2, 0, 3, 1, 4]).unbind();
  }

  #addBranch(residual: Tensor, layer: Linear, features: Tensor): Tensor {
    if (!this.training || this.dropout.probability === 0) return layer.forward(features, { residual });
    return residual.add(this.dropout.forward(layer.forward(features)));
  }

  remember(text: Tensor): KeysAndValues {
    return scope(() => {
      const [keys, values] = this.#heads(this.crossSource.forward(text), 2);
      return { keys: keys.contiguous(), values: values.contiguous() };
    });
  }

  forward(input: Tensor, text?: KeysAndValues, mask?: Tensor, cache?: KeyValueCache): Tensor {
    return scope(() => {
      const [queries, keys, values] = this.#heads(this.selfInput.forward(this.selfNorm.forward(input)), 3);
      const past = cache ? cache.append({ keys, values }) : { keys, values };
      const recalled = attention(queries, past.keys, past.values, { causal: input.shape[1] > 1 });
      let x = this.#addBranch(input, this.selfOutput, recalled.transpose(1, 2).flatten(2));

      if (text) {
        const [questions] = this.#heads(this.crossQuery.forward(this.crossNorm.forward(x)), 1);
        const read = attention(questions, text.keys, text.values, { mask });
        x = this.#addBranch(x, this.crossOutput, read.transpose(1, 2).flatten(2));
      }

      const features = this.feedForwardNorm.forward(x);
      const hidden =
        this.#config.activation === "relu"
          ? this.up.forward(features, { reluSlope: 0 })
          : this.up.forward(features).gelu();
      return this.#addBranch(x, this.down, hidden);
    });
  }
}

export class CodebookLanguageModel extends Module implements LanguageModel {
  readonly streams: number;
  readonly channels: 1 | 2;
  readonly codebookSize: number;
  /** [streams * (codebookSize + 1), size]: one stream's table after another, each ending with its pad token. */
  readonly embedding: Embedding;
  readonly textProjection: Linear | undefined;
  readonly blocks: readonly Block[];
  readonly norm: LayerNorm;
  /** [streams * codebookSize, size] */
  readonly heads: Linear;
  readonly #config: LanguageModelConfig;

  constructor(config: LanguageModelConfig) {
    super();
    const { size, heads, codebookSize, textSize } = config;
    if (size % heads || size % 2 || size < 4) {
      throw new RangeError(
        `The language model's size must be even, at least 4 and a multiple of its ${heads} heads, but got ${size}.`,
      );
    }
    this.#config = config;
    this.streams = config.codebooks * config.channels;
    this.channels = config.channels;
    this.codebookSize = codebookSize;
    this.embedding = new Embedding(this.streams * (codebookSize + 1), size);
    this.embedding.weight.initializer = normal(0.7 * this.streams ** -0.5);
    if (textSize !== undefined) this.textProjection = new Linear(textSize, size);
    this.blocks = Array.from({ length: config.layers }, () => new Block(config));
    this.norm = new LayerNorm(size);
    this.heads = projection(size, this.streams * codebookSize, 0.3);
  }

  /**
   * Teacher forcing: int32 `tokens` [batch, streams, steps] → the logits of each next column,
   * [batch, steps, streams, codebookSize].
   * @param text [batch, tokens, textSize]
   * @param textMask float [batch, tokens], with 0 for padding. A row of zeros is unconditional.
   */
  forward(tokens: Tensor, text: Tensor, textMask: Tensor, firstPosition = 0): Tensor {
    return scope(() => this.#logits(this.#hidden(tokens, firstPosition, this.#remember(text, textMask))));
  }

  async start(texts: readonly (TextStates | undefined)[], maxSteps: number): Promise<DecodingSession> {
    const { backend, streams } = this;
    const rows = texts.length;
    const memory = scope(() => noGrad(() => this.#rememberStates(texts)));
    const held = memory ? [memory.mask, ...memory.layers.flatMap(({ keys, values }) => [keys, values])] : [];
    for (const each of held) each.keep();
    const caches = this.blocks.map(() => new KeyValueCache(maxSteps));
    const takeIn = (tokens: Tensor) => this.#hidden(tokens, caches[0].length, memory, caches);
    return {
      advance: async (tokens, steps) =>
        scope(() =>
          noGrad(() => {
            const parts = tensor(tokens, { backend, shape: [rows, streams, steps] }).split(PREFILL_STEPS, 2);
            for (const part of parts.slice(0, -1)) scope(() => void takeIn(part));
            return this.#logits(takeIn(parts[parts.length - 1]).slice(1, -1)).data();
          }),
        ),
      [Symbol.dispose]() {
        for (const each of [...held, ...caches]) each.dispose();
      },
    };
  }

  /** Undefined if no row has a text: with no biases, attention to zero states adds nothing. */
  #rememberStates(texts: readonly (TextStates | undefined)[]): Memory | undefined {
    const tokens = Math.max(...texts.map((text) => text?.tokens ?? 0));
    if (tokens === 0) return undefined;
    const { backend } = this;
    const { size, textSize = size } = this.#config;
    const states = new Float32Array(texts.length * tokens * textSize);
    const mask = new Float32Array(texts.length * tokens);
    for (const [row, text] of texts.entries()) {
      if (!text) continue;
      if (text.size !== textSize) {
        throw new RangeError(
          `It needs text states ${textSize} wide, but the text encoder's are ${text.size}.`,
        );
      }
      states.set(text.data, row * tokens * textSize);
      mask.fill(1, row * tokens, row * tokens + text.tokens);
    }
    return this.#remember(
      tensor(states, { backend, shape: [texts.length, tokens, textSize] }),
      tensor(mask, { backend, shape: [texts.length, tokens] }),
    );
  }

  #remember(text: Tensor, mask: Tensor): Memory {
    // The mask follows the projection, so that its bias is zeroed too.
    const projected = (this.textProjection?.forward(text) ?? text).mul(mask.unsqueeze(2));
    return {
      layers: this.blocks.map((block) => block.remember(projected)),
      mask: mask.unsqueeze(1).unsqueeze(1),
    };
  }

  /** [batch, streams, steps] → [batch, steps, size] */
  #hidden(tokens: Tensor, position: number, memory?: Memory, caches?: readonly KeyValueCache[]): Tensor {
    const { streams, codebookSize } = this;
    const { size } = this.#config;
    const { backend, shape } = tokens;
    const tableStarts = new Int32Array(streams).map((_, stream) => stream * (codebookSize + 1));
    const summed = this.embedding
      .forward(tokens.add(tensor(tableStarts, { backend, shape: [streams, 1] })))
      .sum(1);
    const positions = sinusoids(position, shape[2], size);
    let x = summed.add(tensor(positions, { backend, dtype: summed.dtype, shape: [shape[2], size] }));
    for (const [index, block] of this.blocks.entries()) {
      x = block.forward(x, memory?.layers[index], memory?.mask, caches?.[index]);
    }
    return x;
  }

  #logits(hidden: Tensor): Tensor {
    return this.heads.forward(this.norm.forward(hidden)).unflatten(2, [this.streams, this.codebookSize]);
  }
}
