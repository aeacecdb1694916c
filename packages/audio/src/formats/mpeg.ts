import type { MPEGDecoder } from "mpg123-decoder";
import { type ByteReader, joinBytes, textAt } from "../bytes.ts";
import { AudioError, damaged } from "../errors.ts";
import { DAMAGED_PART, type Track, truncation, type Warn } from "../track.ts";
import {
  type FrameHeader,
  type InfoTag,
  parseFrameHeader,
  parseInfoTag,
  sameStream,
  seekFrame,
} from "./mpeg-frames.ts";

/** How much junk may come before the first frame: more after an ID3 tag, whose size is sometimes wrong. */
const MAX_LEADING_BYTES = { untagged: 2 ** 16, tagged: 2 ** 22 };
/** Samples by which every layer III decoder's output lags. */
const DECODER_DELAY = 529;
const FRAMES_PER_BLOCK = 32;

/** Opens MP3 or MP2, which have no signature; undefined if no run of frames is found near the start. */
export async function openMpeg(input: ByteReader, tagged: boolean, warn: Warn): Promise<Track | undefined> {
  const first = await seekFrame(input, MAX_LEADING_BYTES[tagged ? "tagged" : "untagged"]);
  if (!first) return undefined;
  const tag = parseInfoTag(input.buffered.subarray(0, first.byteLength), first);
  const promised = tag && playableRange(tag, first);
  const stated = promised && promised.end < Infinity ? Math.max(0, promised.end - promised.start) : undefined;
  // Files joined with `cat` keep the first one's tag, so it is believed only if the size agrees.
  const surplus = (input.remaining ?? Infinity) - (tag?.byteLength ?? 0);
  const frames = surplus >= 0 && surplus <= 128 + first.byteLength ? stated : undefined;

  async function* blocks(first: FrameHeader) {
    const { MPEGDecoder } = await import("mpg123-decoder");
    // It is given whole frames only and no tags: it does not return from input that it cannot get past.
    const decoder = new MPEGDecoder({ enableGapless: false });
    await decoder.ready;
    try {
      let found = 0;
      for await (const channels of decodeFrames(input, first, decoder, warn)) {
        found += channels[0].length;
        yield channels;
      }
      if (found === 0 && stated !== 0) throw damaged("it is truncated, right after its header");
      if (stated !== undefined && found < stated) warn(truncation(found, stated));
    } finally {
      decoder.free();
    }
  }
  const { sampleRate, channelCount, layer } = first;
  const encoding = `MPEG Layer ${"I".repeat(layer)}`;
  return { format: `mp${layer}`, encoding, sampleRate, channelCount, frames, blocks: blocks(first) };
}

/** The decoded samples that are the recording, out of the `total` that the tag covers. */
function playableRange({ frameCount = Infinity, gapless }: InfoTag, header: FrameHeader) {
  const total = frameCount * header.samples;
  if (!gapless) return { start: 0, end: total, total };
  return {
    start: gapless.delay + DECODER_DELAY,
    end: Math.min(total, total - gapless.padding + DECODER_DELAY),
    total,
  };
}

async function* decodeFrames(input: ByteReader, first: FrameHeader, decoder: MPEGDecoder, warn: Warn) {
  let range = { start: 0, end: Infinity, total: Infinity };
  /** Samples decoded since the last tag. */
  let position = 0;
  const batch: Uint8Array[] = [];

  function* flush() {
    if (batch.length === 0) return;
    const { channelData, samplesDecoded } = decoder.decode(joinBytes(batch.splice(0)));
    const channels = channelData.slice(0, first.channelCount);
    for (const [start, end] of [
      [range.start, range.end],
      [range.total, Infinity],
    ]) {
      const [from, to] = [Math.max(0, start - position), Math.min(samplesDecoded, end - position)];
      if (from < to) yield channels.map((samples) => samples.subarray(from, to));
    }
    position += samplesDecoded;
  }

  while (true) {
    let header = parseFrameHeader(input.buffered, 0);
    if (!sameStream(first, header) || input.buffered.length < header.byteLength) {
      yield* flush();
      header = await nextFrame(input, first, warn);
      if (!header) return;
    }
    const frame = input.take(header.byteLength);
    const tag = parseInfoTag(frame, header);
    if (!tag) batch.push(frame);
    if (tag || batch.length === FRAMES_PER_BLOCK) yield* flush();
    if (tag) [range, position] = [playableRange(tag, header), 0];
  }
}

/** Waits for the next whole frame, past any tags or damage. */
async function nextFrame(
  input: ByteReader,
  first: FrameHeader,
  warn: Warn,
): Promise<FrameHeader | undefined> {
  await input.fill(4);
  let header = parseFrameHeader(input.buffered, 0);
  if (!sameStream(first, header)) {
    const atTag = /^(TAG|APET|ID3|LYRI)/.test(textAt(input.buffered, 0, 4));
    header = await seekFrame(input, Infinity);
    if (!header) return undefined;
    if (header.sampleRate !== first.sampleRate || header.layer !== first.layer) {
      throw new AudioError(
        "unsupported",
        `it changes from layer ${first.layer} at ${first.sampleRate} Hz to layer ${header.layer} at ${header.sampleRate} Hz midway; convert it to WAV with ffmpeg`,
      );
    }
    if (!atTag) warn(DAMAGED_PART);
  }
  if (await input.fill(header.byteLength)) return header;
  warn("its last frame is cut short");
  return undefined;
}
