import { viewOf } from "../bytes.ts";

/** A codec whose data is a run of units of one size, each holding a fixed number of frames. */
export interface FixedCodec {
  readonly encoding: string;
  readonly bitDepth?: number;
  readonly unitBytes: number;
  /** How many frames so many bytes hold. */
  framesIn(bytes: number): number;
  /** Fills `channels`, each of `framesIn(bytes.length)` samples. */
  decode(bytes: Uint8Array, channels: readonly Float32Array[]): void;
}

/** Converts one channel: samples `first`, `first + step`, … of `bytes`. */
type Unpack = (bytes: Uint8Array, out: Float32Array, first: number, step: number) => void;

function interleaved(
  channelCount: number,
  width: number,
  encoding: string,
  bitDepth: number | undefined,
  unpack: Unpack,
): FixedCodec {
  const unitBytes = width * channelCount;
  const framesIn = (bytes: number) => Math.floor(bytes / unitBytes);
  return {
    encoding,
    bitDepth,
    unitBytes,
    framesIn,
    decode(bytes, channels) {
      // Typed arrays need aligned data, and one copy costs less than a DataView read for each sample.
      const aligned = width % 2 === 0 && bytes.byteOffset % width !== 0 ? bytes.slice() : bytes;
      for (const [channel, out] of channels.entries()) unpack(aligned, out, channel, channelCount);
    },
  };
}

const unpackInt16: Unpack = (bytes, out, first, step) => {
  const samples = new Int16Array(bytes.buffer, bytes.byteOffset, bytes.length >> 1);
  const { length } = out;
  let i = 0;
  let at = first;
  // Four at a time, as the engine checks both arrays again on every turn of a loop.
  for (; i + 3 < length; i += 4, at += 4 * step) {
    out[i] = samples[at] * 2 ** -15;
    out[i + 1] = samples[at + step] * 2 ** -15;
    out[i + 2] = samples[at + 2 * step] * 2 ** -15;
    out[i + 3] = samples[at + 3 * step] * 2 ** -15;
  }
  for (; i < length; i++, at += step) out[i] = samples[at] * 2 ** -15;
};

const unpackInt24: Unpack = (bytes, out, first, step) => {
  for (let i = 0, at = first * 3; i < out.length; i++, at += step * 3) {
    out[i] = ((bytes[at] << 8) | (bytes[at + 1] << 16) | (bytes[at + 2] << 24)) * 2 ** -31;
  }
};

const unpackInt32: Unpack = (bytes, out, first, step) => {
  const samples = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  for (let i = 0, at = first; i < out.length; i++, at += step) out[i] = samples[at] * 2 ** -31;
};

const unpackFloat32: Unpack = (bytes, out, first, step) => {
  const samples = new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  if (step === 1) out.set(samples);
  else for (let i = 0, at = first; i < out.length; i++, at += step) out[i] = samples[at];
};

/** Any width and byte order. Float32 holds no more than the top four bytes. */
function unpackInteger(width: number, littleEndian: boolean): Unpack {
  const [top, down] = littleEndian ? [width - 1, -1] : [0, 1];
  const used = Math.min(width, 4);
  return (bytes, out, first, step) => {
    for (let i = 0, at = first * width + top; i < out.length; i++, at += step * width) {
      let word = 0;
      for (let k = 0; k < used; k++) word |= bytes[at + k * down] << (24 - 8 * k);
      out[i] = word * 2 ** -31;
    }
  };
}

const LITTLE_ENDIAN_INTEGERS: Record<number, Unpack> = { 2: unpackInt16, 3: unpackInt24, 4: unpackInt32 };

/** Signed integers of `bits` bits, at the top of `width` bytes. */
export function integerPcm(
  channelCount: number,
  width: number,
  bits: number,
  littleEndian: boolean,
): FixedCodec {
  const unpack = (littleEndian && LITTLE_ENDIAN_INTEGERS[width]) || unpackInteger(width, littleEndian);
  return interleaved(channelCount, width, `${bits}-bit PCM`, bits, unpack);
}

/** 24 bits at the bottom of 4 bytes, as `arecord -f S24_LE` writes them. */
export function alsaPcm24(channelCount: number): FixedCodec {
  return interleaved(channelCount, 4, "24-bit PCM", 24, (bytes, out, first, step) => {
    const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
    for (let i = 0, at = first; i < out.length; i++, at += step) out[i] = (words[at] << 8) * 2 ** -31;
  });
}

export function floatPcm(channelCount: number, width: 4 | 8, littleEndian: boolean): FixedCodec {
  const unpackAny: Unpack = (bytes, out, first, step) => {
    const view = viewOf(bytes);
    for (let i = 0, at = first * width; i < out.length; i++, at += step * width) {
      out[i] = width === 4 ? view.getFloat32(at, littleEndian) : view.getFloat64(at, littleEndian);
    }
  };
  const unpack = width === 4 && littleEndian ? unpackFloat32 : unpackAny;
  return interleaved(channelCount, width, `${width * 8}-bit float`, width * 8, unpack);
}

/** One byte a sample; `expand` gives its value on the 16-bit scale. */
function byteCodec(
  channelCount: number,
  encoding: string,
  bitDepth: number | undefined,
  expand: (byte: number) => number,
): FixedCodec {
  const table = Float32Array.from({ length: 256 }, (_, byte) => expand(byte) / 32768);
  return interleaved(channelCount, 1, encoding, bitDepth, (bytes, out, first, step) => {
    for (let i = 0, at = first; i < out.length; i++, at += step) out[i] = table[bytes[at]];
  });
}

export function unsignedPcm(channelCount: number): FixedCodec {
  return byteCodec(channelCount, "8-bit PCM", 8, (byte) => (byte - 128) << 8);
}

/** ITU-T G.711: a sign, three bits of exponent and four of mantissa, all inverted. */
export function muLaw(channelCount: number): FixedCodec {
  return byteCodec(channelCount, "µ-law", undefined, (byte) => {
    const biased = (((~byte & 15) << 3) + 132) << ((~byte >> 4) & 7);
    return byte & 128 ? biased - 132 : 132 - biased;
  });
}

/** ITU-T G.711: as µ-law, but with every other bit inverted and a linear first segment. */
export function aLaw(channelCount: number): FixedCodec {
  return byteCodec(channelCount, "A-law", undefined, (byte) => {
    const exponent = ((byte ^ 0x55) >> 4) & 7;
    const mantissa = (((byte ^ 0x55) & 15) << 4) + 8;
    const magnitude = exponent === 0 ? mantissa : (mantissa + 256) << (exponent - 1);
    return byte & 128 ? magnitude : -magnitude;
  });
}
