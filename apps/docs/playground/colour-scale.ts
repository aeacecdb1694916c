/** How far below the brightest colour the darkest lies. */
export const RANGE_DB = 80;

/** Navy through teal to pale yellow. Lightness rises throughout, so the scale also reads without colour vision. */
const STOPS = [0x080a1c, 0x1c2058, 0x27508c, 0x21859a, 0x3db88b, 0xa4de6c, 0xfdf8c0];

export const SCALE_GRADIENT = `linear-gradient(to right, ${STOPS.map((stop) => `#${stop.toString(16).padStart(6, "0")}`).join(", ")})`;

/** Writes the opaque colour of `level`, from 0 to 1, to `pixels[at…]`. */
export function paint(pixels: Uint8ClampedArray, at: number, level: number): void {
  const place = (level > 0 ? Math.min(level, 1) : 0) * (STOPS.length - 1);
  const [from, to, share] = [STOPS[Math.floor(place)], STOPS[Math.ceil(place)], place % 1];
  for (let channel = 0, shift = 16; channel < 3; channel++, shift -= 8) {
    pixels[at + channel] = ((from >> shift) & 255) * (1 - share) + ((to >> shift) & 255) * share;
  }
  pixels[at + 3] = 255;
}
