import type { BandedMatrix, CompactMatrix, CompactPrecision, Epilogue, View } from "@melisma/tensor/backend";
import { BAND_PANEL, wordsPerRow } from "@melisma/tensor/backend";
import { Checks } from "../checks.ts";
import type { Machine } from "../machine.ts";
import { inPieces, launch } from "../pieces.ts";
import { part, type Range } from "../views.ts";
import { forEachElement, type Shader } from "../wgsl/assemble.ts";
import { type Factors, partOfTarget, product } from "./product.ts";

const MATMUL: Factors = {
  name: "matmul",
  source: /* wgsl */ `
fn prepare() {}
fn rowAt(m: i32) -> vec4i { return vec4(index_a(item, m, 0)); }
fn columnAt(n: i32) -> vec4i { return vec4(index_b(item, 0, n)); }
fn depthAt(k: i32) -> vec4i { return vec4(k * p.a_stride2, k * p.b_stride1, 0, 0); }
fn left(row: vec4i, depth: vec4i) -> f32 { return load_a(row.x + depth.x); }
fn right(column: vec4i, depth: vec4i) -> f32 { return load_b(column.x + depth.y); }
fn store(m: i32, n: i32, sum: f32) { finish(item, m, n, sum); }`,
};

export function matmul(machine: Machine, out: View, a: View, b: View, epilogue?: Epilogue): void {
  const check = new Checks(machine, "matmul");
  const [batch, rows, columns] = check.axes(out, 3);
  const depth = check.axes(a, 3)[2];
  check.strided(a, [batch, rows, depth]);
  check.strided(b, [batch, depth, columns]);
  const target = { out, ...check.ending(out, 2, epilogue) };
  const runsAlongDepth = (rows > columns ? a.strides[2] : b.strides[1]) === 1;
  inPieces(machine, [batch, rows, columns, depth], (items, m, n, k) =>
    product(
      machine,
      MATMUL,
      { items: items.length, rows: m.length, columns: n.length, depth: k.length, runsAlongDepth },
      partOfTarget(machine, target, [items, m, n], k.start === 0, k.start + k.length === depth),
      { a: part(a, items, m, k), b: part(b, items, k, n) },
    ),
  );
}

/** `unpack2x16float` may turn subnormal halves into zero, so they are taken apart as integers. */
const COMPACT_ELEMENT: Record<CompactPrecision, string> = {
  float16: /* wgsl */ `
fn element(n: i32, k: i32) -> f32 {
  let bits = bitcast<u32>(get_words(n, k >> 1u)) >> (16u * u32(k & 1));
  let size = bits & 0x7fffu;
  let value = select(fromBits((size << 13u) + (112u << 23u)), f32(size) * 0x1p-24f, size < 0x400u);
  return select(value, -value, (bits & 0x8000u) != 0u);
}`,
  int8: /* wgsl */ `
fn element(n: i32, k: i32) -> f32 {
  return f32((get_words(n, k >> 2u) << (24u - 8u * u32(k & 3))) >> 24u) * get_scales(n);
}`,
};

const COMPACT_FACTORS = /* wgsl */ `
fn prepare() {}
fn rowAt(m: i32) -> vec4i { return vec4(m); }
fn columnAt(n: i32) -> vec4i { return vec4(n); }
fn depthAt(k: i32) -> vec4i { return vec4(k); }
fn left(row: vec4i, depth: vec4i) -> f32 { return get_x(row.x, depth.x); }
fn right(column: vec4i, depth: vec4i) -> f32 { return element(column.x, depth.x); }
fn store(m: i32, n: i32, sum: f32) { finish(m, n, sum); }`;

interface Compact {
  readonly precision: CompactPrecision;
  readonly wordCount: number;
  /** The columns that these words of a row hold. */
  columnsIn(words: Range): Range;
  partAt(rows: Range, words: Range): Record<string, View>;
}

function checkedCompact(check: Checks, matrix: CompactMatrix, n: number, k: number): Compact {
  const precision = matrix.scales ? "int8" : "float16";
  const perWord = matrix.scales ? 4 : 2;
  const wordCount = wordsPerRow(precision, k);
  check.dense(matrix.words, [n, wordCount], "int32");
  const scales = check.optional(matrix.scales, [n], 1);
  return {
    precision,
    wordCount,
    columnsIn: ({ start, length }) => ({
      start: start * perWord,
      length: Math.min(length * perWord, k - start * perWord),
    }),
    partAt: (rows, words) => ({ words: part(matrix.words, rows, words), scales: part(scales, rows) }),
  };
}

export function widen(machine: Machine, out: View, matrix: CompactMatrix): void {
  const check = new Checks(machine, "widen");
  const [n, k] = check.axes(check.dense(out), 2);
  const { precision, wordCount, columnsIn, partAt } = checkedCompact(check, matrix, n, k);
  const shader = {
    name: `widen ${precision}`,
    source: () =>
      COMPACT_ELEMENT[precision] + forEachElement("out", ["n", "k"], "set_out(n, k, element(n, k));"),
  };
  inPieces(machine, [n, wordCount], (rows, words) => ({
    shader,
    outputs: { out: part(out, rows, columnsIn(words)) },
    inputs: partAt(rows, words),
  }));
}

export function compactLinear(
  machine: Machine,
  out: View,
  x: View,
  matrix: CompactMatrix,
  epilogue?: Epilogue,
): void {
  const check = new Checks(machine, "compactLinear");
  const [rows, columns] = check.axes(out, 2);
  const depth = check.axes(x, 2)[1];
  check.dense(x, [rows, depth]);
  const target = { out, ...check.ending(out, 1, epilogue) };
  const { precision, wordCount, columnsIn, partAt } = checkedCompact(check, matrix, columns, depth);
  const factors = { name: `linear ${precision}`, source: COMPACT_ELEMENT[precision] + COMPACT_FACTORS };
  inPieces(machine, [rows, columns, wordCount], (m, n, words) => {
    const k = columnsIn(words);
    return product(
      machine,
      factors,
      { items: 1, rows: m.length, columns: n.length, depth: k.length, runsAlongDepth: true },
      partOfTarget(machine, target, [m, n], k.start === 0, k.start + k.length === depth),
      { x: part(x, m, k), ...partAt(n, words) },
    );
  });
}

/** Finds the row of the weights at which each panel starts. */
const BAND_STARTS: Shader = {
  name: "bandedMatmul starts",
  reportsFaults: true,
  source: () => /* wgsl */ `
fn run(group: i32, thread: i32) {
  if (thread != 0) { return; }
  var start = 0;
  for (var panel = 0; panel < p.starts_size0; panel++) {
    let first = get_bands(panel, 0);
    let count = get_bands(panel, 1);
    if (first < 0 || count < 0 || count > p.depth - first || count > p.weightRows - start) {
      report(BAD_BAND, first, count);
    }
    set_starts(panel, start);
    start += count;
  }
}`,
};

const BANDED: Shader = {
  name: "bandedMatmul",
  source: () =>
    forEachElement(
      "out",
      ["m", "n"],
      `let column = p.firstColumn + n;
      let panel = column / ${BAND_PANEL};
      let first = get_bands(panel, 0) - p.firstDepth;
      let start = get_starts(panel) - p.firstWeightRow;
      let end = min(get_bands(panel, 1), min(p.x_size1 - first, p.weights_size0 - start));
      var sum = 0.0;
      if (p.firstDepth + p.firstWeightRow > 0) { sum = get_out(m, n); }
      for (var i = max(0, -min(first, start)); i < end; i++) {
        sum += get_x(m, first + i) * get_weights(start + i, column % ${BAND_PANEL});
      }
      set_out(m, n, sum);`,
    ),
};

export function bandedMatmul(machine: Machine, out: View, x: View, { bands, weights }: BandedMatrix): void {
  const check = new Checks(machine, "bandedMatmul");
  const [rows, columns] = check.axes(out, 2);
  const depth = check.axes(x, 2)[1];
  const weightRows = check.axes(weights, 2)[0];
  const panels = Math.ceil(columns / BAND_PANEL);
  check.rows(out, rows, columns);
  check.rows(x, rows, depth);
  check.dense(bands, [panels, 2], "int32");
  check.dense(weights, [weightRows, BAND_PANEL]);
  if (2 * panels > machine.limits.pageLength) check.fail(`${columns} columns are too many for WebGPU`);
  machine.withTemporaries((temporary) => {
    const starts = temporary([panels], "int32");
    const integers = { depth, weightRows };
    launch(machine, { shader: BAND_STARTS, outputs: { starts }, inputs: { bands }, integers, workgroups: 1 });
    inPieces(machine, [rows, columns, depth, weightRows], (m, n, k, w) => ({
      shader: BANDED,
      outputs: { out: part(out, m, n) },
      inputs: { x: part(x, m, k), weights: part(weights, w), bands, starts },
      updates: k.start + w.start > 0,
      integers: { firstColumn: n.start, firstDepth: k.start, firstWeightRow: w.start },
    }));
  });
}
