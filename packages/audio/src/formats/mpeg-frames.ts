import { type ByteReader, textAt, viewOf } from "../bytes.ts";
import { skipId3Tags } from "./id3.ts";

export interface FrameHeader {
  readonly layer: number;
  readonly sampleRate: number;
  readonly channelCount: number;
  /** Samples per channel in the frame. */
  readonly samples: number;
  readonly byteLength: number;
  /** Where a Xing tag would start. */
  readonly tagOffset: number;
}

/** What the silent first frame of most MP3 files says about the rest. */
export interface InfoTag {
  readonly frameCount?: number;
  readonly byteLength?: number;
  /** Samples that the encoder added at the start and the end. */
  readonly gapless?: { readonly delay: number; readonly padding: number };
}

/** In kbit/s for codes 1 to 14: MPEG-1 layers I, II and III, then MPEG-2 layer I and the others. */
const BIT_RATES = [
  [32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  [32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
  [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
];

const CONFIRMING_FRAMES = 4;

export function parseFrameHeader(bytes: Uint8Array, at: number): FrameHeader | undefined {
  if (at + 4 > bytes.length || bytes[at] !== 0xff || bytes[at + 1] < 0xe0) return undefined;
  const version = (bytes[at + 1] >> 3) & 3;
  const layer = 4 - ((bytes[at + 1] >> 1) & 3);
  const bitRateCode = bytes[at + 2] >> 4;
  const rateCode = (bytes[at + 2] >> 2) & 3;
  if (version === 1 || layer === 4 || bitRateCode === 0 || bitRateCode === 15 || rateCode === 3)
    return undefined;
  const mpeg1 = version === 3;
  const sampleRate = [44100, 48000, 32000][rateCode] / (mpeg1 ? 1 : version === 2 ? 2 : 4);
  const bitRate = 1000 * BIT_RATES[mpeg1 ? layer - 1 : layer === 1 ? 3 : 4][bitRateCode - 1];
  const channelCount = bytes[at + 3] >> 6 === 3 ? 1 : 2;
  const samples = layer === 1 ? 384 : layer === 3 && !mpeg1 ? 576 : 1152;
  const slotBytes = layer === 1 ? 4 : 1;
  const slots = Math.floor((samples * bitRate) / (8 * slotBytes * sampleRate)) + ((bytes[at + 2] >> 1) & 1);
  const sideInfoBytes = (mpeg1 ? [17, 32] : [9, 17])[channelCount - 1];
  return {
    layer,
    sampleRate,
    channelCount,
    samples,
    byteLength: slots * slotBytes,
    tagOffset: 4 + sideInfoBytes,
  };
}

export function sameStream(a: FrameHeader, b: FrameHeader | undefined): b is FrameHeader {
  return a.layer === b?.layer && a.sampleRate === b.sampleRate;
}

/**
 * Moves to the next frame, looking at most `limit` bytes ahead. Four bytes look like a header by chance, so a
 * frame counts only if those that follow it agree, or if it stood at the cursor and the audio ends.
 */
export async function seekFrame(input: ByteReader, limit: number): Promise<FrameHeader | undefined> {
  await skipId3Tags(input);
  const start = input.position;
  while (input.position - start <= limit && (await input.fill(4))) {
    const header = parseFrameHeader(input.buffered, 0);
    for (let count = 0, at = header?.byteLength ?? 0; header; count++) {
      if (count === CONFIRMING_FRAMES) return header;
      const ended = !(await input.fill(at + 4)) || /^(TAG|APET|ID3)/.test(textAt(input.buffered, at, 4));
      if (ended && input.position === start && (count > 0 || input.buffered.length >= at)) return header;
      const next = parseFrameHeader(input.buffered, at);
      if (!sameStream(header, next)) break;
      at += next.byteLength;
    }
    const next = input.buffered.indexOf(0xff, 1);
    input.take(next < 0 ? input.buffered.length : next);
  }
  return undefined;
}

export function parseInfoTag(frame: Uint8Array, header: FrameHeader): InfoTag | undefined {
  if (header.layer !== 3) return undefined;
  if (frame[36] === 0x56 && textAt(frame, 36, 4) === "VBRI") return {};
  let at = header.tagOffset;
  if (at + 8 > frame.length || !["Xing", "Info"].includes(textAt(frame, at, 4))) return undefined;
  const view = viewOf(frame);
  const flags = view.getUint32(at + 4);
  at += 8;
  // Frame count, byte count, seek table, quality: each is there if its flag is set.
  const [frameCount, byteLength] = [4, 4, 100, 4].map((size, bit) => {
    if (!(flags & (1 << bit))) return undefined;
    at += size;
    return (at <= frame.length && view.getUint32(at - size)) || undefined;
  });
  if (at + 24 > frame.length || !/^(LAME|Lavf|Lavc)/.test(textAt(frame, at, 4)))
    return { frameCount, byteLength };
  const packed = view.getUint32(at + 20);
  return { frameCount, byteLength, gapless: { delay: (packed >> 12) & 4095, padding: packed & 4095 } };
}
