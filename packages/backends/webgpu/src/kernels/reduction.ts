import { type ReduceOp, sizeOf, type View } from "@melisma/tensor/backend";
import { Checks } from "../checks.ts";
import type { Machine } from "../machine.ts";
import { inPieces } from "../pieces.ts";
import { part, spread } from "../views.ts";
import { unflatten } from "../wgsl/assemble.ts";
import { acrossTeam, kindOf, TEAM_PLACES, type Teams, teamsFor, workgroupsFor } from "../wgsl/teams.ts";

const JOINS = {
  sum: { type: "f32", identity: "0.0", joined: "a + b" },
  max: { type: "f32", identity: "minusInfinity()", joined: "larger(a, b)" },
  min: { type: "f32", identity: "infinity()", joined: "smaller(a, b)" },
  earliest: { type: "i32", identity: "0x7fffffff", joined: "min(a, b)" },
} as const;

/** A longer run is done in chunks, for the sake of both rounding and idle threads. */
const TERMS_PER_THREAD = 256;
const MAX_PARTIAL_RESULTS = 2 ** 20;

export interface Fold {
  readonly join: keyof typeof JOINS;
  /** A WGSL expression in the inputs' names and `place`, the position along the last axis. */
  readonly term: string;
  /** Whether a sum is divided by the number of terms. */
  readonly averages?: boolean;
}

function sourceOf({ join, term }: Fold, inputs: readonly string[], teams: Teams): string {
  const { type, identity, joined } = JOINS[join];
  const [rows, columns] = [2, 3].map((axis) => `p.${inputs[0]}_size${axis}`);
  return /* wgsl */ `
${TEAM_PLACES}
${acrossTeam(teams, "joinTeam", type, joined)}
fn join(a: ${type}, b: ${type}) -> ${type} { return ${joined}; }

fn run(group: i32, thread: i32) {
  ${unflatten("teamOf(group, thread)", ["i", "chunk", "j"], ["p.out_size2", "p.out_size1"])}
  let isNeeded = i < p.out_size0;
  let span = divideUp(${rows} * ${columns}, p.out_size2);
  let end = select(0, min((chunk + 1) * span, ${rows} * ${columns}), isNeeded);
  var result: ${type} = ${identity};
  for (var at = chunk * span + laneOf(thread); at < end; at += p.lanes) {
    let row = at / ${columns};
    let column = at - row * ${columns};
    let place = p.firstColumn + column;
    ${inputs.map((name) => `let ${name} = get_${name}(i, j, row, column);`).join("\n")}
    result = join(result, ${term});
  }
  result = joinTeam(thread, result)${join === "sum" ? " * p.scale" : ""};
  if (isNeeded && laneOf(thread) == 0) {
    if (p.resumes != 0) { result = join(get_out(i, j, chunk), result); }
    set_out(i, j, chunk, result);
  }
}`;
}

/** `out` [i, j] joins a term over the last two axes of strided inputs [i, j, rows, columns]. */
export function fold(machine: Machine, how: Fold, out: View, inputs: Readonly<Record<string, View>>): void {
  const names = Object.keys(inputs);
  const { shape, strides } = inputs[names[0]];
  const [results, terms] = [sizeOf(out.shape), shape[2] * shape[3]];
  if (results === 0) return;
  const teams = teamsFor(machine.limits, results, terms, strides[3] === 1 && shape[3] > 1);
  const wanted = Math.ceil(terms / (teams.lanes * TERMS_PER_THREAD));
  const room = Math.min(MAX_PARTIAL_RESULTS, machine.limits.pageLength);
  const chunks = Math.max(1, Math.min(wanted, Math.floor(room / results)));
  const shader = {
    name: `${how.join} of ${how.term} ${kindOf(teams)}`,
    source: () => sourceOf(how, names, teams),
  };

  machine.withTemporaries((temporary) => {
    const chunked = [...out.shape, chunks];
    const partial = chunks > 1 ? temporary(chunked, out.storage.dtype) : spread(out, chunked, 0, 1);
    inPieces(machine, shape, (i, j, rows, columns) => {
      const resumes = rows.start + columns.start > 0;
      return {
        shader,
        outputs: { out: part(partial, i, j) },
        inputs: Object.fromEntries(names.map((name) => [name, part(inputs[name], i, j, rows, columns)])),
        updates: resumes,
        integers: { ...teams, resumes: Number(resumes), firstColumn: columns.start },
        floats: { scale: how.averages ? 1 / terms : 1 },
        workgroups: workgroupsFor(i.length * j.length * chunks, teams),
      };
    });
    if (chunks === 1) return;
    const x = spread(partial, [...out.shape, 1, chunks], 0, 1, 3);
    fold(machine, { join: how.join, term: "x" }, out, { x });
  });
}

export function reduce(machine: Machine, op: ReduceOp, out: View, source: View): void {
  const check = new Checks(machine, op);
  const [outer, length, inner] = check.axes(check.dense(source), 3);
  if (!["sum", "max", "min", "argmax"].includes(op)) check.fail("there is no such op");
  if (length === 0 && op !== "sum") check.fail("the axis is empty");
  check.dense(out, [outer, inner], op === "argmax" ? "int32" : "float32");
  const x = spread(source, [outer, inner, 1, length], 0, 3, 1);
  if (op !== "argmax") {
    fold(machine, { join: op, term: "x" }, out, { x });
    return;
  }
  machine.withTemporaries((temporary) => {
    const peaks = temporary(out.shape);
    fold(machine, { join: "max", term: "x" }, peaks, { x });
    const term = "select(0x7fffffff, place, isNan(x) || (areOrdered(x, peak) && x == peak))";
    fold(machine, { join: "earliest", term }, out, { x, peak: spread(peaks, x.shape, 0, 1) });
  });
}
