// Each codebook runs one column behind the one before it, so that it is predicted knowing its frame's coarser tokens.
// Column 0 holds only the pad token, and frame t of a stream with delay d is in column t + d + 1.
import type { Codes, LanguageModel } from "./stages.ts";

export type Layout = Pick<LanguageModel, "streams" | "channels" | "codebookSize">;

/** 0, 1, 2, 3 in mono, and 0, 0, 1, 1, 2, 2, 3, 3 in stereo. */
export function delayOf(stream: number, { channels }: Layout): number {
  return Math.floor(stream / channels);
}

/** The columns that hold `frames` frames, the first one included. */
export function columnCount(frames: number, layout: Layout): number {
  return frames + delayOf(layout.streams - 1, layout) + 1;
}

/**
 * [streams, columnCount], with `codebookSize` in the empty slots. For teacher forcing, all columns but the last
 * are the input, and all but the first are the targets, less those slots.
 */
export function applyDelays(codes: Codes, layout: Layout): Int32Array {
  const columns = columnCount(codes[0].length, layout);
  const pattern = new Int32Array(layout.streams * columns).fill(layout.codebookSize);
  for (const [stream, tokens] of codes.entries()) {
    pattern.set(tokens, stream * columns + delayOf(stream, layout) + 1);
  }
  return pattern;
}

/** The inverse of `applyDelays`. */
export function removeDelays(pattern: Int32Array, layout: Layout): Codes {
  const columns = pattern.length / layout.streams;
  const frames = columns - columnCount(0, layout);
  return Array.from({ length: layout.streams }, (_, stream) => {
    const start = stream * columns + delayOf(stream, layout) + 1;
    return pattern.slice(start, start + frames);
  });
}

/** The streams of a language model from each channel's codebooks. */
export function interleaveChannels(channels: readonly Codes[]): Codes {
  return channels[0].flatMap((_, codebook) => channels.map((codes) => codes[codebook]));
}

export function splitChannels(codes: Codes, channels: number): Codes[] {
  return Array.from({ length: channels }, (_, channel) =>
    codes.filter((_tokens, stream) => stream % channels === channel),
  );
}
