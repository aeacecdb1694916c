// Single numbers in the first directory of an EXIF block, which is laid out as a TIFF file.

const SHORT = 3;
const LONG = 4;
const RATIONAL = 5;
const FLOAT = 11;
const DOUBLE = 12;
const ENTRY_BYTES = 12;

/** Big-endian. Tags must come in rising order. */
export function writeExif(tags: readonly (readonly [tag: number, value: number])[]): Uint8Array {
  let end = 10 + ENTRY_BYTES * tags.length + 4;
  const view = new DataView(new ArrayBuffer(end + 8 * tags.length));
  view.setUint32(0, 0x4d4d002a);
  view.setUint32(4, 8);
  view.setUint16(8, tags.length);
  for (const [index, [tag, value]] of tags.entries()) {
    const entry = 10 + ENTRY_BYTES * index;
    const isShort = value === (value & 0xffff);
    view.setUint16(entry, tag);
    view.setUint16(entry + 2, isShort ? SHORT : DOUBLE);
    view.setUint32(entry + 4, 1);
    if (isShort) {
      view.setUint16(entry + 8, value);
    } else {
      view.setUint32(entry + 8, end);
      view.setFloat64(end, value);
      end += 8;
    }
  }
  return new Uint8Array(view.buffer, 0, end);
}

/** Skips tags of other types, and whatever lies outside the block. */
export function readExif(exif: Uint8Array): Map<number, number> {
  const tags = new Map<number, number>();
  if (exif.length < 8) return tags;
  const view = new DataView(exif.buffer, exif.byteOffset, exif.length);
  const little = exif[0] === 0x49;
  const directory = view.getUint32(4, little);
  const count = directory + 2 <= exif.length ? view.getUint16(directory, little) : 0;
  for (let index = 0; index < count; index++) {
    const entry = directory + 2 + ENTRY_BYTES * index;
    if (entry + ENTRY_BYTES > exif.length) break;
    const tag = view.getUint16(entry, little);
    const type = view.getUint16(entry + 2, little);
    const word = view.getUint32(entry + 8, little);
    if (type === SHORT) tags.set(tag, view.getUint16(entry + 8, little));
    if (type === LONG) tags.set(tag, word);
    if (type === FLOAT) tags.set(tag, view.getFloat32(entry + 8, little));
    if (word + 8 > exif.length) continue;
    if (type === DOUBLE) tags.set(tag, view.getFloat64(word, little));
    if (type === RATIONAL) tags.set(tag, view.getUint32(word, little) / view.getUint32(word + 4, little));
  }
  return tags;
}
