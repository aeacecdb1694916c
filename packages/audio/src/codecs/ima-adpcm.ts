import type { FixedCodec } from "./pcm.ts";

// The two tables of the IMA's ADPCM standard.
const INDEX_CHANGES = [-1, -1, -1, -1, 2, 4, 6, 8];
const STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97,
  107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724,
  796, 876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026,
  4428, 4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500,
  20350, 22385, 24623, 27086, 29794, 32767,
];
const LAST_INDEX = STEPS.length - 1;

class Predictor {
  sample = 0;
  index = 0;

  /** Writes two samples for each of `count` bytes, low half first. */
  expand(bytes: Uint8Array, from: number, count: number, out: Float32Array, to: number): void {
    for (let i = 0; i < 2 * count; i++) {
      const code = bytes[from + (i >> 1)] >> (4 * (i & 1));
      const step = STEPS[this.index];
      const change =
        (step >> 3) + (code & 4 ? step : 0) + (code & 2 ? step >> 1 : 0) + (code & 1 ? step >> 2 : 0);
      this.sample = Math.max(-32768, Math.min(32767, this.sample + (code & 8 ? -change : change)));
      this.index = Math.max(0, Math.min(LAST_INDEX, this.index + INDEX_CHANGES[code & 7]));
      out[to + i] = this.sample / 32768;
    }
  }
}

/** WAV's layout: each block has a 4-byte state for each channel, then the channels take turns, 4 bytes each. */
export function wavImaAdpcm(channelCount: number, blockBytes: number): FixedCodec {
  const rowBytes = 4 * channelCount;
  const framesInBlock = (bytes: number) => Math.max(0, 8 * Math.floor(bytes / rowBytes) - 7);
  const framesIn = (bytes: number) =>
    Math.floor(bytes / blockBytes) * framesInBlock(blockBytes) + framesInBlock(bytes % blockBytes);
  const decodeChannel = (bytes: Uint8Array, channel: number, out: Float32Array) => {
    const predictor = new Predictor();
    for (let block = 0, written = 0; written < out.length; block += blockBytes) {
      const end = written + framesInBlock(Math.min(blockBytes, bytes.length - block));
      let at = block + 4 * channel;
      predictor.sample = ((bytes[at] | (bytes[at + 1] << 8)) << 16) >> 16;
      predictor.index = Math.min(bytes[at + 2], LAST_INDEX);
      out[written++] = predictor.sample / 32768;
      for (at += rowBytes; written < end; at += rowBytes, written += 8)
        predictor.expand(bytes, at, 4, out, written);
    }
  };
  return {
    encoding: "IMA ADPCM",
    unitBytes: blockBytes,
    framesIn,
    decode(bytes, channels) {
      for (const [channel, out] of channels.entries()) decodeChannel(bytes, channel, out);
    },
  };
}

/** Apple's layout: the channels take turns with packets of a 2-byte state and 64 samples. */
export function appleImaAdpcm(channelCount: number): FixedCodec {
  const unitBytes = 34 * channelCount;
  const framesIn = (bytes: number) => 64 * Math.floor(bytes / unitBytes);
  const predictors = Array.from({ length: channelCount }, () => new Predictor());
  const decode: FixedCodec["decode"] = (bytes, channels) => {
    for (const [channel, out] of channels.entries()) {
      const predictor = predictors[channel];
      for (let at = 34 * channel, written = 0; written < out.length; at += unitBytes, written += 64) {
        const sample = ((bytes[at] << 24) >> 16) | (bytes[at + 1] & 128);
        const index = Math.min(bytes[at + 1] & 127, LAST_INDEX);
        // The state holds only the top 9 bits, so the running value is better wherever the two agree.
        if (index !== predictor.index || Math.abs(sample - predictor.sample) > 127) predictor.sample = sample;
        predictor.index = index;
        predictor.expand(bytes, at + 2, 32, out, written);
      }
    }
  };
  return { encoding: "IMA ADPCM", unitBytes, framesIn, decode };
}
