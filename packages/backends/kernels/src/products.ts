import type { BandedMatrix, CompactMatrix, Epilogue, View } from "@melisma/tensor/backend";
import { BAND_PANEL, wordsPerRow } from "@melisma/tensor/backend";
import { Kernel, type Machine } from "./machine.ts";

/** An axis of length 1 counts as contiguous, which opens the faster methods to it. */
function putMatrix(machine: Machine, view: View, rows: number, rowStride: number): void {
  const { shape, strides } = view;
  machine.put(machine.addressOf(view)).put(rows === 1 ? 1 : rowStride);
  machine.put(shape[2] === 1 ? 1 : strides[2]).put(strides[0]);
}

export function matmul(machine: Machine, out: View, a: View, b: View, epilogue?: Epilogue): void {
  machine.start("matmul", Kernel.matmul);
  const [batch, rows, depth] = machine.shapeOf(a, 3);
  const columns = machine.shapeOf(b, 3)[2];
  if (b.shape[0] !== batch || b.shape[1] !== depth) machine.mismatch(a, b);
  const size = batch * rows * columns;
  // A batch that shares its right factor is one tall product, which packs that factor once.
  const stacks = batch > 1 && b.strides[0] === 0 && (rows === 1 || a.strides[0] === rows * a.strides[1]);
  const height = stacks ? batch * rows : rows;
  machine.put(stacks ? 1 : batch).put(height);
  machine.put(columns).put(depth).dense(out, size);
  putMatrix(machine, a, height, a.strides[stacks && rows === 1 ? 0 : 1]);
  putMatrix(machine, b, depth, b.strides[1]);
  machine.epilogue(epilogue, columns, size);
  if (size > 0) machine.run();
}

export function bandedMatmul(machine: Machine, out: View, x: View, { bands, weights }: BandedMatrix): void {
  machine.start("bandedMatmul", Kernel.bandedMatmul);
  const rows = machine.shapeOf(out, 2)[0];
  const columns = out.shape[1];
  const depth = machine.shapeOf(x, 2)[1];
  const weightRows = machine.shapeOf(weights, 2)[0];
  machine.rows(out, rows, columns).rows(x, rows, depth).put(rows).put(columns).put(depth);
  machine.dense(bands, 2 * Math.ceil(columns / BAND_PANEL), "int32").dense(weights, weightRows * BAND_PANEL);
  machine.put(weightRows).run();
}

/** Passes `CompactMatrix` of cpp/compact.h. */
function putCompact(machine: Machine, matrix: CompactMatrix, rows: number, columns: number): Machine {
  const words = wordsPerRow(matrix.scales ? "int8" : "float16", columns);
  machine
    .put(rows)
    .put(columns)
    .dense(matrix.words, rows * words, "int32");
  return machine.optionalDense(matrix.scales, rows).put(words);
}

export function widen(machine: Machine, out: View, matrix: CompactMatrix): void {
  const [rows, columns] = machine.start("widen", Kernel.widen).shapeOf(out, 2);
  putCompact(machine, matrix, rows, columns)
    .dense(out, rows * columns)
    .run();
}

export function compactLinear(
  machine: Machine,
  out: View,
  x: View,
  matrix: CompactMatrix,
  epilogue?: Epilogue,
): void {
  const [rows, depth] = machine.start("compactLinear", Kernel.compactLinear).shapeOf(x, 2);
  const columns = machine.shapeOf(out, 2)[1];
  putCompact(machine, matrix, columns, depth)
    .dense(out, rows * columns)
    .dense(x, rows * depth);
  machine
    .put(rows)
    .epilogue(epilogue, columns, rows * columns)
    .run();
}
