/** A CRC of `width` bits, highest bit first and starting from zero, as in Ogg and FLAC. */
export function crc(bytes: Uint8Array, width: number, polynomial: number): number {
  let value = 0;
  for (const byte of bytes) {
    value ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) value = (value << 1) ^ (value < 0 ? polynomial << (32 - width) : 0);
  }
  return value >>> (32 - width);
}
