import type { Spectrogram } from "@melisma/dsp";

/** For each frame of `from`, the first frame of `to` that matches it, by dynamic time warping. */
export function warpTimes(from: Spectrogram, to: Spectrogram): Int32Array {
  const { bins } = from;
  const width = to.frames + 1;
  // With a border of infinities, cell (i + 1, j + 1) is the least cost of matching up to frames i and j.
  const costs = new Float32Array((from.frames + 1) * width).fill(Infinity, 1);
  for (let i = 0; i < from.frames; i++) {
    for (let j = 0; j < to.frames; j++) {
      let distance = 0;
      for (let bin = 0; bin < bins; bin++)
        distance += Math.abs(from.data[i * bins + bin] - to.data[j * bins + bin]);
      const corner = i * width + j;
      costs[corner + width + 1] =
        distance + Math.min(costs[corner], costs[corner + 1], costs[corner + width]);
    }
  }
  const times = new Int32Array(from.frames);
  for (let i = from.frames - 1, j = to.frames - 1; i >= 0 && j >= 0; ) {
    times[i] = j;
    const [both, above, beside] = [0, 1, width].map((offset) => costs[i * width + j + offset]);
    const least = Math.min(both, above, beside);
    if (least === both) [i, j] = [i - 1, j - 1];
    else if (least === above) i--;
    else j--;
  }
  return times;
}
