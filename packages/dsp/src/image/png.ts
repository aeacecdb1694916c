import { type DecodedPng, decode, encode, hasPngSignature } from "fast-png";

const MAX_PIXELS = 2 ** 27;
/** Deflate cannot expand further. */
const MAX_EXPANSION = 1032;
/** The signature and the IHDR chunk. */
const HEADER_BYTES = 33;

export interface PngImage {
  readonly width: number;
  readonly height: number;
  /** Red, green or blue (0, 1 or 2) from 0 to 1, however the file stores it. Transparency is ignored. */
  readonly sample: (x: number, y: number, channel: number) => number;
  readonly text: Readonly<Record<string, string | undefined>>;
  readonly exif: Uint8Array | undefined;
}

export function checkPixelCount(width: number, height: number): void {
  if (width * height <= MAX_PIXELS) return;
  throw new RangeError(
    `An image of ${width} × ${height} is over the limit of ${MAX_PIXELS} pixels: use a shorter clip.`,
  );
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The codec skips eXIf chunks. Walking them all also finds a cut-off file before anything is unpacked. */
function findExif(png: Uint8Array): Uint8Array | undefined {
  const view = viewOf(png);
  let exif: Uint8Array | undefined;
  for (let at = 8; at + 12 <= png.length; at += 12 + view.getUint32(at)) {
    const type = String.fromCharCode(...png.subarray(at + 4, at + 8));
    if (type === "eXIf") exif = png.subarray(at + 8, at + 8 + view.getUint32(at));
    if (type === "IEND") return exif;
  }
  throw new Error("The PNG is cut short: copy or export it again.");
}

function samplerOf({ width, data, depth, channels, palette }: DecodedPng): PngImage["sample"] {
  const greatest = 2 ** depth - 1;
  if (channels >= 3) return (x, y, channel) => data[(y * width + x) * channels + channel] / greatest;
  const rowBytes = Math.ceil((width * depth) / 8);
  const stored = (x: number, y: number) =>
    depth >= 8
      ? data[(y * width + x) * channels]
      : (data[y * rowBytes + ((x * depth) >> 3)] >> (8 - depth - ((x * depth) & 7))) & greatest;
  if (palette) return (x, y, channel) => (palette[stored(x, y)]?.[channel] ?? 0) / 255;
  return (x, y) => stored(x, y) / greatest;
}

export function readPng(png: Uint8Array): PngImage {
  if (png.length === 0) throw new Error("The image is empty.");
  if (png[0] === 0xff && png[1] === 0xd8) throw new Error("The image is a JPEG: convert it to PNG.");
  if (!hasPngSignature(png)) throw new Error("The image is not a PNG: convert it to one.");
  const exif = findExif(png);
  const damaged = (cause?: unknown) => new Error("The PNG is damaged: copy or export it again.", { cause });
  if (png.length < HEADER_BYTES) throw damaged();
  const [width, height] = [viewOf(png).getUint32(16), viewOf(png).getUint32(20)];
  const [depth, interlaced] = [png[24], png[28]];
  if (width * height === 0 || (width * height * depth) / 8 > MAX_EXPANSION * png.length) throw damaged();
  checkPixelCount(width, height);
  if (interlaced && depth < 8) {
    throw new Error(
      `The PNG is interlaced with ${depth}-bit pixels, which is not supported: save it without interlacing.`,
    );
  }
  try {
    const decoded = decode(png, { checkCrc: true });
    return { width, height, sample: samplerOf(decoded), text: decoded.text, exif };
  } catch (error) {
    throw damaged(error);
  }
}

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return ~crc >>> 0;
}

export function writePng(
  { width, height, rgb }: { readonly width: number; readonly height: number; readonly rgb: Uint8Array },
  text: Record<string, string>,
  exif?: Uint8Array,
): Uint8Array {
  const plain = encode({ width, height, data: rgb, channels: 3, text });
  if (!exif) return plain;
  const png = new Uint8Array(plain.length + 12 + exif.length);
  const chunk = png.subarray(HEADER_BYTES, HEADER_BYTES + 12 + exif.length);
  png.set(plain.subarray(0, HEADER_BYTES));
  viewOf(chunk).setUint32(0, exif.length);
  chunk.set(new TextEncoder().encode("eXIf"), 4);
  chunk.set(exif, 8);
  viewOf(chunk).setUint32(8 + exif.length, crc32(chunk.subarray(4, -4)));
  png.set(plain.subarray(HEADER_BYTES), HEADER_BYTES + chunk.length);
  return png;
}
