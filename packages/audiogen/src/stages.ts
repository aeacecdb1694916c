// The stages of the one generator. Native networks and ONNX graphs both stand behind these, so only plain arrays
// pass between them.

/** One array of tokens for each stream, all of one length: a token a frame. */
export type Codes = readonly Int32Array[];

export interface Tokenizer {
  /** The ids of a text, with whatever special tokens the text encoder expects, such as T5's closing `</s>`. */
  encode(text: string): number[];
  /** Of a model with a small vocabulary: what it can make, each as a phrase that works as a prompt. */
  readonly sounds?: readonly string[];
  /** Of such a model, and used in place of `encode`. The generator refuses a prompt of which nothing is understood. */
  read?(text: string, options?: { readonly music?: boolean }): Reading;
}

export interface Reading {
  readonly ids: readonly number[];
  readonly understood: readonly string[];
  readonly ignored: readonly string[];
}

/** What a text encoder made of a text, before any projection to the language model's width. */
export interface TextStates {
  /** [tokens, size] */
  readonly data: Float32Array;
  readonly tokens: number;
  readonly size: number;
}

export interface TextEncoder extends Disposable {
  encode(ids: readonly number[]): Promise<TextStates>;
}

/** One pass through a window, for several rows at once. It holds their key-value caches. */
export interface DecodingSession extends Disposable {
  /**
   * Takes in `tokens` [rows, streams, steps] and gives the logits [rows, streams, codebookSize] of the step that
   * follows. Only the first call has more than one step. The caller waits for each call before the next, and
   * before disposing of the session.
   */
  advance(tokens: Int32Array, steps: number): Promise<Float32Array>;
}

/** Predicts columns of the delay pattern. The token `codebookSize` starts and pads each stream. */
export interface LanguageModel extends Disposable {
  /** Codebooks times channels. In stereo, even streams are the left channel and odd ones the right. */
  readonly streams: number;
  readonly channels: 1 | 2;
  readonly codebookSize: number;
  /**
   * @param texts One for each row; they may differ in length. An undefined one is unconditional: zero states
   * under a zero mask.
   * @param maxSteps The most steps that the session will be given in all.
   */
  start(texts: readonly (TextStates | undefined)[], maxSteps: number): Promise<DecodingSession>;
}

export interface CodecOptions {
  /** For whatever a decoder has to make up, such as phase. */
  readonly seed?: number;
  readonly signal?: AbortSignal;
}

/** From one channel of sound to tokens. */
export interface CodecEncoder {
  /** `samples` are at the codec's rate, and at least one. Gives `ceil(samples.length / hopLength)` frames. */
  encode(samples: Float32Array, options?: CodecOptions): Promise<Codes>;
}

/**
 * Between tokens and one channel of sound. Frame `t` stands for the sound around samples `t * hopLength` to
 * `(t + 1) * hopLength`. A round trip keeps the timing, but need not keep the waveform.
 */
export interface Codec extends Partial<CodecEncoder>, Disposable {
  readonly sampleRate: number;
  readonly hopLength: number;
  readonly codebooks: number;
  readonly codebookSize: number;
  /** Gives `frames * hopLength` samples. The generator cuts or pads a result that is a little off. */
  decode(codes: Codes, options?: CodecOptions): Promise<Float32Array>;
}

export interface Stages {
  readonly tokenizer: Tokenizer;
  readonly textEncoder: TextEncoder;
  readonly languageModel: LanguageModel;
  readonly codec: Codec;
}
