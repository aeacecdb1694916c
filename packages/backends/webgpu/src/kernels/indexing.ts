import type { Shape, View } from "@melisma/tensor/backend";
import { Checks } from "../checks.ts";
import type { Machine } from "../machine.ts";
import { inPieces } from "../pieces.ts";
import { part } from "../views.ts";
import { forEachElement, type Shader, THREADS, unflatten } from "../wgsl/assemble.ts";

/** The row of this piece of the table that an index names. It lies outside the piece if the index is bad. */
const ROW_AT = /* wgsl */ `
fn rowAt(o: i32, j: i32) -> i32 {
  let index = get_indices(o, j);
  if (index >= 0 && index < p.length) { return index - p.firstRow; }
  report(BAD_INDEX, index, p.length);
  return -1;
}`;

const GATHER: Shader = {
  name: "gather",
  reportsFaults: true,
  source: () =>
    ROW_AT +
    forEachElement(
      "out",
      ["o", "j", "i"],
      `let row = rowAt(o, j);
      if (row >= 0 && row < p.x_size1) { set_out(o, j, i, get_x(o, row, i)); }`,
    ),
};

/** Each element of the table belongs to one thread, which adds in the order of the indices: no race, no atomics. */
const SCATTER_ADD: Shader = {
  name: "scatterAdd",
  reportsFaults: true,
  source: () => /* wgsl */ `
${ROW_AT}
fn run(group: i32, thread: i32) {
  ${unflatten("group * THREADS + thread", ["o", "share", "i"], ["p.shares", "p.x_size2"])}
  if (o >= p.x_size0) { return; }
  for (var j = 0; j < p.x_size1; j++) {
    let row = rowAt(o, j);
    if (row >= 0 && row < p.out_size1 && (row & (p.shares - 1)) == share) {
      set_out(o, row, i, get_out(o, row, i) + get_x(o, j, i));
    }
  }
}`,
};

/** Gives [outer, count, inner, length]. */
function checkedSizes(check: Checks, table: View, picked: View, indices: View): Shape {
  const [outer, length, inner] = check.axes(table, 3);
  const count = check.axes(indices, 2)[1];
  check.dense(table, table.shape, table.storage.dtype);
  check.dense(picked, [outer, count, inner], table.storage.dtype);
  check.strided(indices, [outer, count], "int32");
  if (length === 0 && outer * count > 0) check.fail("every index is out of range for an axis of 0");
  return [outer, count, inner, length];
}

export function gather(machine: Machine, out: View, x: View, indices: View): void {
  inPieces(machine, checkedSizes(new Checks(machine, "gather"), x, out, indices), (o, j, i, rows) => ({
    shader: GATHER,
    outputs: { out: part(out, o, j, i) },
    inputs: { x: part(x, o, rows, i), indices: part(indices, o, j) },
    updates: rows.start > 0,
    integers: { firstRow: rows.start, length: x.shape[1] },
  }));
}

export function scatterAdd(machine: Machine, out: View, x: View, indices: View): void {
  const check = new Checks(machine, "scatterAdd");
  inPieces(machine, checkedSizes(check, check.dense(out), x, indices), (o, j, i, rows) => {
    // Where there are few columns, the rows are dealt out among several threads.
    let shares = 1;
    while (shares < Math.min(rows.length, j.length, 64) && shares * o.length * i.length < 4096) shares *= 2;
    return {
      shader: SCATTER_ADD,
      outputs: { out: part(out, o, rows, i) },
      inputs: { x: part(x, o, j, i), indices: part(indices, o, j) },
      updates: true,
      integers: { firstRow: rows.start, length: out.shape[1], shares },
      workgroups: Math.ceil((o.length * shares * i.length) / THREADS),
    };
  });
}
