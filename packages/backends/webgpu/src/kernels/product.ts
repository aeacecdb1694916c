// Matrix products whose factors are read through functions, so that a convolution needs no unfolded copy.
import type { View } from "@melisma/tensor/backend";
import type { Ending } from "../checks.ts";
import type { Machine } from "../machine.ts";
import { part, type Range } from "../views.ts";
import { type Launch, numbered, unflatten } from "../wgsl/assemble.ts";
import { acrossTeam, kindOf, TEAM_PLACES, teamsFor, workgroupsFor } from "../wgsl/teams.ts";

/**
 * WGSL for `items` products of [rows, depth] × [depth, columns]. It may read `item` and `slice`, and defines:
 * - `prepare()`, which runs first;
 * - `rowAt(m)`, `columnAt(n)` and `depthAt(k)`, which each give a `vec4i` of whatever depends on that index alone;
 * - `left(row, depth)` and `right(column, depth)`, which give an element from two of those;
 * - `store(m, n, sum)`, which ends by calling `finish` with the coordinates in `out` and the sum.
 */
export interface Factors {
  readonly name: string;
  readonly source: string;
}

export interface ProductSizes {
  readonly items: number;
  readonly rows: number;
  readonly columns: number;
  readonly depth: number;
  /** Into how many sums the depth is cut, each stored apart. */
  readonly slices?: number;
  /** Whether the larger factor's elements are adjacent in memory along the depth. */
  readonly runsAlongDepth?: boolean;
}

/** Rows and columns of a workgroup's tile: 8 × 8 threads, each with 4 × 4 sums in registers. */
const TILE = 32;
/** With no more rows or columns than this, most of a tile would be wasted. */
const THIN = 4;

const four = (item: (i: number) => string, separator = "\n"): string => numbered(4, item).join(separator);

const TILED = /* wgsl */ `
const TILE_DEPTH = 16;
var<workgroup> leftTile: array<vec4f, TILE_DEPTH * 8>;
var<workgroup> rightTile: array<vec4f, TILE_DEPTH * 8>;

fn run(group: i32, thread: i32) {
  let tiles = vec2(divideUp(p.rows, ${TILE}), divideUp(p.columns, ${TILE}));
  ${unflatten("group", ["job", "tileRow", "tileColumn"], ["tiles.x", "tiles.y"])}
  let depths = begin(job);
  let across = thread & 7;
  let down = thread >> 3u;
  let top = tileRow * ${TILE};
  let n = tileColumn * ${TILE} + 4 * across;
  // Beyond the edge the last row or column is read again, into sums that are not stored.
  ${four((i) => `let row${i} = rowAt(min(top + 4 * across + ${i}, p.rows - 1));`)}
  ${four((i) => `let column${i} = columnAt(min(n + ${i}, p.columns - 1));`)}
  var sums = mat4x4f();

  for (var start = depths.x; start < depths.y; start += TILE_DEPTH) {
    let count = min(TILE_DEPTH, depths.y - start);
    for (var k = down; k < count; k += 8) {
      let depth = depthAt(start + k);
      leftTile[8 * k + across] = vec4(${four((i) => `left(row${i}, depth)`, ", ")});
      rightTile[8 * k + across] = vec4(${four((i) => `right(column${i}, depth)`, ", ")});
    }
    workgroupBarrier();
    for (var k = 0; k < count; k++) {
      let a = leftTile[8 * k + down];
      let b = rightTile[8 * k + across];
      sums += mat4x4f(a.x * b, a.y * b, a.z * b, a.w * b);
    }
    workgroupBarrier();
  }

  // Indexed by variables, the sums themselves could not stay in registers.
  var finished = sums;
  let m = top + 4 * down;
  for (var i = 0; i < min(4, p.rows - m); i++) {
    for (var j = 0; j < min(4, p.columns - n); j++) { store(m + i, n + j, finished[i][j]); }
  }
}`;

const DOTS = /* wgsl */ `
${TEAM_PLACES}

fn run(group: i32, thread: i32) {
  ${unflatten("teamOf(group, thread)", ["job", "m", "n"], ["p.rows", "p.columns"])}
  let isNeeded = job < p.slices * p.items;
  let depths = begin(job);
  let row = rowAt(m);
  let column = columnAt(n);
  var sum = 0.0;
  for (var k = depths.x + laneOf(thread); k < select(0, depths.y, isNeeded); k += p.lanes) {
    let depth = depthAt(k);
    sum += left(row, depth) * right(column, depth);
  }
  sum = sumTeam(thread, sum);
  if (isNeeded && laneOf(thread) == 0) { store(m, n, sum); }
}`;

function sharedSource(rank: number): string {
  const axes = numbered(rank, (axis) => `i${axis}`);
  return /* wgsl */ `
var<private> item: i32;
var<private> slice: i32;

// Gives the start and end of the job's share of the depth.
fn begin(job: i32) -> vec2i {
  let share = job / p.items;
  item = job % p.items;
  slice = share;
  prepare();
  let span = divideUp(p.depth, p.slices);
  return vec2(share * span, min((share + 1) * span, p.depth));
}

fn finish(${axes.map((axis) => `${axis}: i32`)}, sum: f32) {
  set_out(${axes}, relu(sum + get_bias(${axes}) + get_residual(${axes}), p.slope));
}`;
}

/** Where a product's sums go. */
export interface Target extends Ending {
  readonly out: View;
}

export function plainTarget(machine: Machine, out: View): Target {
  const zeros = machine.constant(0, out.shape);
  return { out, bias: zeros, residual: zeros, slope: 1 };
}

/** The target of one piece, which may hold only part of each sum: the first part, the last, or neither. */
export function partOfTarget(
  machine: Machine,
  whole: Target,
  ranges: (Range | undefined)[],
  isFirst: boolean,
  isLast: boolean,
): Target {
  const out = part(whole.out, ...ranges);
  return {
    out,
    bias: isFirst ? part(whole.bias, ...ranges) : machine.constant(0, out.shape),
    residual: isFirst ? part(whole.residual, ...ranges) : out,
    slope: isLast ? whole.slope : 1,
  };
}

export function product(
  machine: Machine,
  factors: Factors,
  { items, rows, columns, depth, slices = 1, runsAlongDepth = false }: ProductSizes,
  { out, bias, residual, slope }: Target,
  inputs: Launch["inputs"],
  integers: Launch["integers"] = {},
): Launch {
  const isThin = Math.min(rows, columns) <= THIN;
  const sums = slices * items * rows * columns;
  const teams = teamsFor(machine.limits, sums, depth, runsAlongDepth);
  return {
    shader: {
      name: `${factors.name} ${isThin ? kindOf(teams) : "in tiles"}`,
      source: () =>
        sharedSource(out.shape.length) +
        factors.source +
        (isThin ? acrossTeam(teams, "sumTeam", "f32", "a + b") + DOTS : TILED),
    },
    outputs: { out },
    inputs: { ...inputs, bias, residual },
    integers: { items, rows, columns, depth, slices, ...teams, ...integers },
    floats: { slope },
    workgroups: isThin
      ? workgroupsFor(sums, teams)
      : slices * items * Math.ceil(rows / TILE) * Math.ceil(columns / TILE),
  };
}
