import {
  type CompactMatrix,
  type Epilogue,
  halfValue,
  type View,
  wordsPerRow,
} from "@melisma/tensor/backend";
import { resultWriter } from "./epilogue.ts";
import { axesOf, dense } from "./memory.ts";

/** Gives each row of an [n, k] matrix. */
function rowReader(matrix: CompactMatrix, n: number, k: number): (row: number) => Float32Array {
  const pitch = wordsPerRow(matrix.scales ? "int8" : "float16", k);
  const words = dense(matrix.words, [n, pitch], "int32");
  const scales = matrix.scales && dense(matrix.scales, [n]);
  return (row) =>
    new Float32Array(k).map((_, i) =>
      scales
        ? ((words[row * pitch + (i >> 2)] << (24 - 8 * (i & 3))) >> 24) * scales[row]
        : halfValue(words[row * pitch + (i >> 1)] >> (16 * (i & 1))),
    );
}

export function widen(out: View, matrix: CompactMatrix): void {
  const [n, k] = axesOf(out, 2);
  const target = dense(out, [n, k]);
  const rowOf = rowReader(matrix, n, k);
  for (let row = 0; row < n; row++) target.set(rowOf(row), row * k);
}

export function compactLinear(out: View, x: View, matrix: CompactMatrix, epilogue?: Epilogue): void {
  const [m, n] = axesOf(out, 2);
  const k = axesOf(x, 2)[1];
  const inputs = dense(x, [m, k]);
  const rowOf = rowReader(matrix, n, k);
  const store = resultWriter(out, n, epilogue);
  for (let column = 0; column < n; column++) {
    const weights = rowOf(column);
    for (let row = 0; row < m; row++) {
      store(
        row * n + column,
        column,
        weights.reduce((sum, weight, i) => sum + weight * inputs[row * k + i], 0),
      );
    }
  }
}
