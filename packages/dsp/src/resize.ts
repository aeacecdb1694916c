/**
 * Resizes [rows, columns] to [size, rows], resampling along the columns and transposing, so that two calls resize
 * both axes. The triangle filter interpolates when enlarging, and widens when shrinking so that no column is skipped.
 */
export function resizeAndTranspose(
  values: Float32Array,
  rows: number,
  columns: number,
  size: number,
): Float32Array {
  const resized = new Float32Array(size * rows);
  const scale = columns / size;
  const radius = Math.max(scale, 1);
  for (let target = 0; target < size; target++) {
    const centre = (target + 0.5) * scale - 0.5;
    const first = Math.max(0, Math.ceil(centre - radius));
    const last = Math.min(columns - 1, Math.floor(centre + radius));
    const weights = new Float64Array(last - first + 1).map((_, i) => radius - Math.abs(first + i - centre));
    const total = weights.reduce((sum, weight) => sum + weight);
    for (let row = 0; row < rows; row++) {
      let sum = 0;
      for (let i = 0; i < weights.length; i++) sum += weights[i] * values[row * columns + first + i];
      resized[target * rows + row] = sum / total;
    }
  }
  return resized;
}
