import { constant, Module, Parameter } from "@melisma/layers";
import type { Backend, Random } from "@melisma/tensor";
import type { Codec, CodecOptions, Codes } from "../stages.ts";
import { analyse } from "./analysis.ts";
import { kMeans, nearest, type Rows } from "./k-means.ts";
import { CODEBOOK_RANGES, FRAME_SIZE, HOP, LOUDNESS, SAMPLE_RATE } from "./layout.ts";
import { synthesise } from "./synthesis.ts";

export interface SpectralCodecConfig {
  readonly type: "spectral";
  readonly codebookSize: number;
}

export interface FitOptions {
  readonly backend: Backend;
  readonly random: Random;
  /** Awaited often, with the share that is done. */
  onProgress?(fraction: number): Promise<void>;
}

const FIT_ITERATIONS = 16;

/** One codebook's part of each frame's vector. */
function columns(vectors: Float32Array, codebook: number): Rows {
  const [start, end] = CODEBOOK_RANGES[codebook];
  const size = end - start;
  const frames = vectors.length / FRAME_SIZE;
  const data = new Float32Array(frames * size);
  for (let frame = 0; frame < frames; frame++) {
    data.set(vectors.subarray(frame * FRAME_SIZE + start, frame * FRAME_SIZE + end), frame * size);
  }
  return { data, size };
}

function addEntries(
  vectors: Float32Array,
  codebook: number,
  entries: Float32Array,
  tokens: Int32Array,
  sign: 1 | -1,
): void {
  const [start, end] = CODEBOOK_RANGES[codebook];
  const size = end - start;
  tokens.forEach((token, frame) => {
    for (let i = 0; i < size; i++)
      vectors[frame * FRAME_SIZE + start + i] += sign * entries[token * size + i];
  });
}

/**
 * A codec of quantised spectra, 50 frames a second at 16 kHz. Its six codebooks hold loudness and attack, the
 * envelope (two), harmonics (two), and what those leave over. Token 0 in all of them is silence.
 */
export class SpectralCodec extends Module implements Codec {
  readonly config: SpectralCodecConfig;
  readonly sampleRate: number = SAMPLE_RATE;
  readonly hopLength: number = HOP;
  readonly codebooks: number = CODEBOOK_RANGES.length;
  readonly codebookSize: number;
  /** For each codebook, [codebookSize, its part of a frame's vector]. */
  readonly entries: readonly Parameter[];
  #hostEntries: Float32Array[] | undefined;

  constructor({ codebookSize }: Pick<SpectralCodecConfig, "codebookSize">) {
    super();
    if (!Number.isInteger(codebookSize) || codebookSize < 2 || codebookSize > 65_536) {
      throw new RangeError(`codebookSize must be a whole number from 2 to 65536, but got ${codebookSize}.`);
    }
    this.config = { type: "spectral", codebookSize };
    this.codebookSize = codebookSize;
    this.entries = CODEBOOK_RANGES.map(
      ([start, end]) => new Parameter([codebookSize, end - start], constant(0), { buffer: true }),
    );
  }

  protected override forget(): void {
    this.#hostEntries = undefined;
  }

  async #readEntries(): Promise<Float32Array[]> {
    this.#hostEntries ??= await Promise.all(
      this.entries.map(async ({ value }) => Float32Array.from(await value.data())),
    );
    return this.#hostEntries;
  }

  /** Learns the codebooks from pieces of sound at the codec's rate, one after another, by k-means. */
  async fit(pieces: Iterable<Float32Array>, { backend, random, onProgress }: FitOptions): Promise<this> {
    const audible: Float32Array[] = [];
    for (const piece of pieces) {
      const found = await analyse(piece, { backend });
      for (let start = 0; start < found.length; start += FRAME_SIZE) {
        if (found[start + LOUDNESS] > 0) audible.push(found.subarray(start, start + FRAME_SIZE));
      }
    }
    if (audible.length === 0) throw new RangeError("A codec cannot be learnt from silence.");
    const vectors = new Float32Array(audible.length * FRAME_SIZE);
    for (const [frame, vector] of audible.entries()) vectors.set(vector, frame * FRAME_SIZE);

    const weights = [];
    let done = 0;
    for (const [codebook, { shape }] of this.entries.entries()) {
      const rows = columns(vectors, codebook);
      const data = await kMeans(rows, {
        count: this.codebookSize,
        iterations: FIT_ITERATIONS,
        backend,
        random,
        afterIteration: async () => onProgress?.(++done / (FIT_ITERATIONS * this.codebooks)),
      });
      addEntries(vectors, codebook, data, await nearest(rows, data, backend), -1);
      weights.push([`entries.${codebook}`, { shape, data }] as const);
    }
    return await this.load(Object.fromEntries(weights), { backend });
  }

  async encode(samples: Float32Array, { signal }: CodecOptions = {}): Promise<Codes> {
    const { backend } = this;
    const vectors = await analyse(samples, { backend, signal });
    const codes: Int32Array[] = [];
    for (const [codebook, entries] of (await this.#readEntries()).entries()) {
      codes.push(await nearest(columns(vectors, codebook), entries, backend));
      addEntries(vectors, codebook, entries, codes[codebook], -1);
    }
    return codes;
  }

  async decode(codes: Codes, { seed = 0, signal }: CodecOptions = {}): Promise<Float32Array> {
    const frames = codes[0]?.length;
    const fits = (tokens: Int32Array): boolean =>
      tokens.length === frames && tokens.every((token) => token >= 0 && token < this.codebookSize);
    if (codes.length !== this.codebooks || !codes.every(fits)) {
      throw new RangeError(
        `The codec takes ${this.codebooks} streams of one length, with tokens from 0 to ${this.codebookSize - 1}.`,
      );
    }
    const vectors = new Float32Array(frames * FRAME_SIZE);
    for (const [codebook, entries] of (await this.#readEntries()).entries()) {
      addEntries(vectors, codebook, entries, codes[codebook], 1);
    }
    return await synthesise(vectors, Math.abs(seed), { backend: this.backend, signal });
  }
}
