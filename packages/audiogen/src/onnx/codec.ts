// EnCodec's decoder as a graph. Optimum exports no encoder.
import type { OnnxFile, OnnxOptions, OnnxSession } from "@melisma/onnx";
import type { CodecOptions, Codes } from "../stages.ts";
import { fixedAxis } from "./language-model.ts";

/** The exported padding fails on fewer frames than its widest reach. */
const LEAST_FRAMES = 7;
/**
 * The graph needs about 0.5 MB a frame and keeps no state, so longer sound goes through in pieces. Each starts early
 * enough for the LSTM to settle, ends late enough for the convolutions, and fades in over its first frame.
 */
const PIECE_FRAMES = 1500;
const FRAMES_BEFORE = 150;
const FRAMES_AFTER = 16;

export class OnnxDecoder {
  readonly name: string;
  readonly codebooks: number;
  readonly hopLength: number;
  readonly #session: OnnxSession;

  private constructor(session: OnnxSession, codebooks: number, hopLength: number) {
    this.#session = session;
    this.name = session.name;
    this.codebooks = codebooks;
    this.hopLength = hopLength;
  }

  static async load(file: OnnxFile, options: OnnxOptions): Promise<OnnxDecoder> {
    file.recognize({
      encodec: {
        description: "EnCodec's decoder (audio_codes to audio_values)",
        matches: () => file.has(["audio_codes"], ["audio_values"]),
      },
    });
    const codebooks = fixedAxis(file, "audio_codes", 2);
    const session = await file.createSession({ ...options, planarConvolutions: true });
    try {
      // The graph does not state its hop.
      const silence = Array.from({ length: codebooks }, () => new Int32Array(LEAST_FRAMES));
      const { length } = await run(session, silence, options.signal);
      return new OnnxDecoder(session, codebooks, Math.round(length / LEAST_FRAMES));
    } catch (error) {
      session[Symbol.dispose]();
      throw error;
    }
  }

  async decode(codes: Codes, { signal }: CodecOptions = {}): Promise<Float32Array> {
    const { hopLength } = this;
    const frames = codes[0].length;
    const samples = new Float32Array(frames * hopLength);
    for (let start = 0; start < frames; start += PIECE_FRAMES) {
      const first = Math.max(0, start - FRAMES_BEFORE);
      const end = Math.min(frames, start + PIECE_FRAMES + FRAMES_AFTER);
      const piece = await run(
        this.#session,
        codes.map((tokens) => tokens.subarray(first, end)),
        signal,
      );
      const fresh = piece.subarray((start - first) * hopLength, (end - first) * hopLength);
      for (let at = 0; start > 0 && at < hopLength; at++) {
        fresh[at] += (1 - at / hopLength) * (samples[start * hopLength + at] - fresh[at]);
      }
      samples.set(fresh, start * hopLength);
    }
    return samples;
  }

  [Symbol.dispose](): void {
    this.#session[Symbol.dispose]();
  }
}

async function run(session: OnnxSession, codes: Codes, signal?: AbortSignal): Promise<Float32Array> {
  const frames = Math.max(LEAST_FRAMES, codes[0].length);
  const data = new Int32Array(codes.length * frames);
  for (const [book, tokens] of codes.entries()) {
    data.fill(tokens[tokens.length - 1], book * frames).set(tokens, book * frames);
  }
  const outputs = await session.run(
    { audio_codes: { data, shape: [1, 1, codes.length, frames] } },
    { signal },
  );
  return outputs.audio_values.data as Float32Array;
}
