import { BAND_PANEL, type BandedMatrix, type Epilogue, type View } from "@melisma/tensor/backend";
import { resultWriter } from "./epilogue.ts";
import { axesOf, dense, rows, strided } from "./memory.ts";

export function matmul(out: View, a: View, b: View, epilogue?: Epilogue): void {
  const [batch, m, n] = axesOf(out, 3);
  const k = axesOf(a, 3)[2];
  const left = strided(a, [batch, m, k]);
  const right = strided(b, [batch, k, n]);
  const store = resultWriter(out, n, epilogue);
  const leftStep = a.strides[2];
  const rightStep = b.strides[1];
  for (let item = 0; item < batch; item++) {
    for (let row = 0; row < m; row++) {
      const leftStart = a.offset + item * a.strides[0] + row * a.strides[1];
      for (let column = 0; column < n; column++) {
        const rightStart = b.offset + item * b.strides[0] + column * b.strides[2];
        let sum = 0;
        for (let i = 0; i < k; i++) sum += left[leftStart + i * leftStep] * right[rightStart + i * rightStep];
        store((item * m + row) * n + column, column, sum);
      }
    }
  }
}

export function bandedMatmul(out: View, x: View, matrix: BandedMatrix): void {
  const [m, n] = axesOf(out, 2);
  const k = axesOf(x, 2)[1];
  const outRow = rows(out, m, n);
  const xRow = rows(x, m, k);
  const panels = Math.ceil(n / BAND_PANEL);
  const bands = dense(matrix.bands, [panels, 2], "int32");
  let totalRows = 0;
  for (let panel = 0; panel < panels; panel++) {
    const [first, count] = bands.subarray(2 * panel);
    if (first < 0 || count < 0 || first + count > k) {
      throw new RangeError(`A band of ${count} rows from ${first} is out of bounds in a matrix of ${k}.`);
    }
    totalRows += count;
  }
  const weights = dense(matrix.weights, [totalRows, BAND_PANEL]);

  for (let row = 0; row < m; row++) {
    const source = xRow(row);
    const target = outRow(row);
    for (let panel = 0, start = 0; panel < panels; panel++) {
      const first = bands[2 * panel];
      const count = bands[2 * panel + 1];
      for (let lane = 0; lane < Math.min(BAND_PANEL, n - panel * BAND_PANEL); lane++) {
        let sum = 0;
        for (let i = 0; i < count; i++) sum += source[first + i] * weights[(start + i) * BAND_PANEL + lane];
        target[panel * BAND_PANEL + lane] = sum;
      }
      start += count;
    }
  }
}
