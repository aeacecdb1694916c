/** A table-driven CRC of `width` bits: most significant bit first, starting from 0, as FLAC and Ogg use. */
export function crcOf(width: number, polynomial: number): (bytes: Uint8Array, previous?: number) => number {
  // The register sits at the top of 32 bits, which makes the loop the same for every width.
  const unused = 32 - width;
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let register = byte << 24;
    for (let bit = 0; bit < 8; bit++) register = (register << 1) ^ (register < 0 ? polynomial << unused : 0);
    return register;
  });
  return (bytes, previous = 0) => {
    let register = previous << unused;
    for (let i = 0; i < bytes.length; i++) register = (register << 8) ^ table[(register >>> 24) ^ bytes[i]];
    return register >>> unused;
  };
}
