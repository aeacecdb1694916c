import { damaged } from "../errors.ts";
import { checkHeaderLayout } from "../track.ts";
import { BitReader, OUT_OF_BITS } from "./bit-reader.ts";
import { crcOf } from "./crc.ts";

// FLAC frames, after RFC 9639. Samples are held as doubles, in which every sum that the format allows is exact.

export interface StreamInfo {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly bitDepth: number;
  readonly maxBlockSize: number;
  /** Undefined if the encoder wrote to a pipe. */
  readonly frames: number | undefined;
}

export interface FlacFrame {
  readonly channels: Float32Array[];
  readonly firstSample: number;
  readonly byteLength: number;
}

/** Twice the size of the largest frame without compression. */
const MAX_FRAME_BYTES = 2 ** 22;
const BIT_DEPTHS = [0, 8, 12, -1, 16, 20, 24, 32];
const FIXED_PREDICTORS = [[], [1], [-1, 2], [1, -3, 3], [-1, 4, -6, 4]].map((taps) =>
  Float64Array.from(taps),
);
const [LEFT_SIDE, SIDE_RIGHT, MID_SIDE] = [8, 9, 10];
const CORRUPT = new Error("corrupt FLAC frame");
const crc8 = crcOf(8, 0x07);
const crc16 = crcOf(16, 0x8005);

export function parseStreamInfo(block: Uint8Array): StreamInfo {
  if (block.length < 34) throw damaged("its FLAC header is too short");
  const bits = new BitReader(block);
  const [, maxBlockSize, , , sampleRate, channels, depth, frames] = [16, 16, 24, 24, 20, 3, 5, 36].map(
    (count) => bits.unsigned(count),
  );
  checkHeaderLayout(sampleRate, channels + 1);
  return {
    sampleRate,
    channelCount: channels + 1,
    bitDepth: depth + 1,
    maxBlockSize,
    frames: frames || undefined,
  };
}

export class FlacDecoder {
  readonly #info: StreamInfo;
  #scratch: Float64Array[] = [];

  constructor(info: StreamInfo) {
    this.#info = info;
  }

  /** Decodes the frame that `bytes` starts with. */
  decode(bytes: Uint8Array): FlacFrame | "incomplete" | "corrupt" {
    try {
      return this.#frame(bytes.subarray(0, MAX_FRAME_BYTES));
    } catch (error) {
      if (error !== OUT_OF_BITS && error !== CORRUPT) throw error;
      return error === OUT_OF_BITS && bytes.length < MAX_FRAME_BYTES ? "incomplete" : "corrupt";
    }
  }

  #frame(bytes: Uint8Array): FlacFrame {
    const { channelCount, bitDepth, maxBlockSize } = this.#info;
    const bits = new BitReader(bytes);
    if (bits.unsigned(15) !== 0x7ffc) throw CORRUPT;
    const numbersSamples = bits.unsigned(1);
    const sizeCode = bits.unsigned(4);
    const rateCode = bits.unsigned(4);
    const assignment = bits.unsigned(4);
    const depth = BIT_DEPTHS[bits.unsigned(4) >> 1] || bitDepth;
    const number = readCodedNumber(bits);
    const size = readBlockSize(bits, sizeCode);
    if (rateCode >= 12) bits.unsigned(rateCode === 12 ? 8 : 16);
    bits.unsigned(8);
    if (crc8(bytes.subarray(0, bits.position >> 3)) !== 0 || depth < 0 || assignment > MID_SIDE)
      throw CORRUPT;
    if ((assignment < LEFT_SIDE ? assignment + 1 : 2) !== channelCount) throw CORRUPT;

    if ((this.#scratch[0]?.length ?? 0) < size) {
      this.#scratch = Array.from({ length: channelCount }, () => new Float64Array(size));
    }
    const samples = this.#scratch.map((all) => all.subarray(0, size));
    const side = assignment < LEFT_SIDE ? -1 : assignment === SIDE_RIGHT ? 0 : 1;
    for (const [index, out] of samples.entries()) readSubframe(bits, depth + (index === side ? 1 : 0), out);
    bits.unsigned((-bits.position & 7) + 16);
    const byteLength = bits.position >> 3;
    if (crc16(bytes.subarray(0, byteLength)) !== 0) throw CORRUPT;

    if (side >= 0) restoreStereo(assignment, samples[0], samples[1]);
    const channels = samples.map((integers) => normalize(integers, 2 ** (1 - depth)));
    return { channels, byteLength, firstSample: numbersSamples ? number : number * maxBlockSize };
  }
}

/** Coded as UTF-8 is, up to 36 bits. */
function readCodedNumber(bits: BitReader): number {
  const first = bits.unsigned(8);
  const length = Math.clz32(~(first << 24));
  let number = first & (127 >> length);
  for (let i = 1; i < length; i++) number = number * 64 + (bits.unsigned(8) & 63);
  return number;
}

function readBlockSize(bits: BitReader, code: number): number {
  if (code === 0) throw CORRUPT;
  if (code === 6 || code === 7) return bits.unsigned(code === 6 ? 8 : 16) + 1;
  return code === 1 ? 192 : code < 6 ? 144 << code : 1 << code;
}

function readSubframe(bits: BitReader, fullDepth: number, out: Float64Array): void {
  const type = bits.unsigned(7);
  const wasted = bits.unsigned(1) ? bits.unary() + 1 : 0;
  const depth = fullDepth - wasted;
  if (depth < 1) throw CORRUPT;
  if (type === 0) {
    out.fill(bits.signed(depth));
  } else if (type === 1) {
    for (let i = 0; i < out.length; i++) out[i] = bits.signed(depth);
  } else if ((type >= 8 && type <= 12) || (type >= 32 && type < 64)) {
    const order = type < 32 ? type - 8 : type - 31;
    for (let i = 0; i < order; i++) out[i] = bits.signed(depth);
    const taps = type < 32 ? FIXED_PREDICTORS[order] : readTaps(bits, order);
    readResidual(bits, order, out);
    addPrediction(taps, out);
  } else {
    throw CORRUPT;
  }
  if (wasted > 0) for (let i = 0, scale = 2 ** wasted; i < out.length; i++) out[i] *= scale;
}

/** The predictor's weights, for the oldest sample first, with the shift folded in. */
function readTaps(bits: BitReader, order: number): Float64Array {
  const precision = bits.unsigned(4) + 1;
  const scale = 2 ** -bits.signed(5);
  const taps = new Float64Array(order);
  for (let i = order - 1; i >= 0; i--) taps[i] = bits.signed(precision) * scale;
  return taps;
}

function readResidual(bits: BitReader, order: number, out: Float64Array): void {
  const method = bits.unsigned(2);
  const partitionSize = out.length / 2 ** bits.unsigned(4);
  if (method > 1 || !Number.isInteger(partitionSize) || partitionSize < order) throw CORRUPT;
  const escapeCode = method === 0 ? 15 : 31;
  for (let from = order, to = partitionSize | 0; to <= out.length; from = to, to += partitionSize | 0) {
    const parameter = bits.unsigned(4 + method);
    if (parameter !== escapeCode) bits.rice(parameter, out, from, to);
    else for (let i = from, width = bits.unsigned(5); i < to; i++) out[i] = bits.signed(width);
  }
}

function addPrediction(taps: Float64Array, samples: Float64Array): void {
  const order = taps.length;
  for (let start = 0, end = samples.length - order; start < end; start++) {
    let sum = 0;
    for (let k = 0; k < order; k++) sum += taps[k] * samples[start + k];
    samples[start + order] += Math.floor(sum);
  }
}

function restoreStereo(assignment: number, first: Float64Array, second: Float64Array): void {
  for (let i = 0; i < first.length; i++) {
    if (assignment === SIDE_RIGHT) {
      first[i] += second[i];
    } else {
      // The mid channel lost its lowest bit, which equals the side's.
      if (assignment === MID_SIDE) first[i] += Math.ceil(second[i] / 2);
      second[i] = first[i] - second[i];
    }
  }
}

function normalize(integers: Float64Array, scale: number): Float32Array {
  const out = new Float32Array(integers.length);
  for (let i = 0; i < out.length; i++) {
    const sample = integers[i] * scale;
    // A wrong predictor runs away to infinity, even under a right checksum.
    if (!(Math.abs(sample) <= 2)) throw CORRUPT;
    out[i] = sample;
  }
  return out;
}
