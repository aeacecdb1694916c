import { type BatchNormStatistics, type Epilogue, type View, viewOf } from "@melisma/tensor/backend";
import { Checks } from "../checks.ts";
import type { Machine } from "../machine.ts";
import { map } from "../map.ts";
import { inPieces } from "../pieces.ts";
import { part, spread } from "../views.ts";
import type { Launch, Shader } from "../wgsl/assemble.ts";
import { acrossTeam, kindOf, TEAM_PLACES, type Teams, teamsFor, workgroupsFor } from "../wgsl/teams.ts";
import { type Fold, fold } from "./reduction.ts";

const MEAN: Fold = { join: "sum", term: "x", averages: true };
const VARIANCE: Fold = { join: "sum", term: "(x - mean) * (x - mean)", averages: true };

/** Folds views [outer, channels, inner] into `out` [channels]. */
function foldChannels(machine: Machine, how: Fold, out: View, inputs: Launch["inputs"]): void {
  const byChannel = Object.entries(inputs).map(([name, view]) => {
    const [outer, channels, inner] = view.shape;
    return [name, spread(view, [1, channels, outer, inner], 2, 1, 3)];
  });
  fold(machine, how, viewOf(out, [1, out.shape[0]]), Object.fromEntries(byChannel));
}

export function moments(machine: Machine, mean: View, variance: View, x: View): void {
  const check = new Checks(machine, "moments");
  const channels = check.axes(check.dense(x), 3)[1];
  for (const view of [mean, variance]) check.dense(view, [channels]);
  foldChannels(machine, MEAN, mean, { x });
  foldChannels(machine, VARIANCE, variance, { x, mean: spread(mean, x.shape, 1) });
}

export function scaleChannels(machine: Machine, out: View, x: View, scales: View, epilogue?: Epilogue): void {
  const check = new Checks(machine, "scaleChannels");
  const channels = check.axes(out, 3)[1];
  const { bias, residual, slope } = check.ending(out, 1, epilogue);
  const scale = spread(check.dense(scales, [channels]), out.shape, 1);
  const formula = { name: "scaleChannels", results: ["relu(x * scale + bias + residual, p.slope)"] };
  map(
    machine,
    formula,
    [out],
    { x: check.dense(x, out.shape), scale, bias, residual },
    { floats: { slope } },
  );
}

export function batchNormGradient(
  machine: Machine,
  gradients: { readonly x: View; readonly weight: View; readonly bias: View },
  outGradient: View,
  x: View,
  statistics: BatchNormStatistics,
  reluOut?: View,
): void {
  const check = new Checks(machine, "batchNormGradient");
  const [outer, channels, inner] = check.axes(x, 3);
  for (const view of [x, outGradient, gradients.x, reluOut ?? x]) check.dense(view, x.shape);
  const [mean, inverse, weight, forWeight, forBias] = [
    statistics.mean,
    statistics.inverseDeviation,
    statistics.weight,
    gradients.weight,
    gradients.bias,
  ].map((view) => spread(check.dense(view, [channels]), x.shape, 1));

  // A step of its own, as the last one already has the eight buffers that a shader may bind.
  const passed = reluOut ? gradients.x : outGradient;
  if (reluOut) {
    const formula = { name: "pass through ReLU", results: ["select(0.0, outGradient, isPositive(reluOut))"] };
    map(machine, formula, [passed], { outGradient, reluOut });
  }
  const normalized = "((x - mean) * inverse)";
  foldChannels(machine, { join: "sum", term: "x" }, gradients.bias, { x: passed });
  const weighted: Fold = { join: "sum", term: `passed * ${normalized}` };
  foldChannels(machine, weighted, gradients.weight, { passed, x, mean, inverse });
  const result = `weight * inverse * (passed - (forBias + ${normalized} * forWeight) / p.count)`;
  map(
    machine,
    { name: "batchNormGradient", results: [result] },
    [gradients.x],
    { passed, x, mean, inverse, weight, forWeight, forBias },
    { floats: { count: outer * inner } },
  );
}

/** A longer row is too much for one team, and is normalized in several dispatches. */
const LONGEST_TEAM_ROW = 2 ** 14;

/** A result that needs two statistics of its row, of which the second may use the first. */
interface RowFormula {
  readonly name: string;
  readonly statistics: Readonly<Record<string, Fold>>;
  readonly result: string;
}

function rowShader(
  { name, statistics, result }: RowFormula,
  inputs: readonly string[],
  teams: Teams,
): Shader {
  const eachColumn = (body: string): string => /* wgsl */ `
  for (var column = laneOf(thread); column < end; column += p.lanes) {
    ${inputs.map((input) => `let ${input} = get_${input}(row, column);`).join("\n")}
    ${body}
  }`;
  const source = (): string => {
    const passes = Object.entries(statistics).map(([statistic, { join, term, averages }]) => {
      const joined = join === "sum" ? "a + b" : "larger(a, b)";
      return {
        definitions: acrossTeam(teams, `${statistic}OfTeam`, "f32", joined),
        steps: `var ${statistic} = ${join === "sum" ? "0.0" : "minusInfinity()"};
        ${eachColumn(`let a = ${statistic}; let b = ${term}; ${statistic} = ${joined};`)}
        ${statistic} = ${statistic}OfTeam(thread, ${statistic})${averages ? " / f32(p.out_size1)" : ""};`,
      };
    });
    return /* wgsl */ `
${TEAM_PLACES}
${passes.map(({ definitions }) => definitions).join("")}
fn run(group: i32, thread: i32) {
  let row = teamOf(group, thread);
  let end = select(0, p.out_size1, row < p.out_size0);
  ${passes.map(({ steps }) => steps).join("\n")}
  ${eachColumn(`set_out(row, column, ${result});`)}
}`;
  };
  return { name: `${name} ${kindOf(teams)}`, source };
}

/** The statistics see `x` alone; the result sees all `inputs` [rows, n]. */
function normalizeRows(
  machine: Machine,
  formula: RowFormula,
  out: View,
  inputs: Launch["inputs"],
  floats: Launch["floats"] = {},
): void {
  const [rows, n] = out.shape;
  if (n <= Math.min(LONGEST_TEAM_ROW, machine.limits.pageLength)) {
    const teams = teamsFor(machine.limits, rows, n, true);
    const shader = rowShader(formula, Object.keys(inputs), teams);
    inPieces(machine, [rows], (some) => ({
      shader,
      outputs: { out: part(out, some) },
      inputs: Object.fromEntries(Object.entries(inputs).map(([name, view]) => [name, part(view, some)])),
      integers: { ...teams },
      floats,
      workgroups: workgroupsFor(some.length, teams),
    }));
    return;
  }
  machine.withTemporaries((temporary) => {
    const known: Record<string, View> = { x: inputs.x };
    for (const [name, how] of Object.entries(formula.statistics)) {
      const values = temporary([rows]);
      const asChannels = Object.entries(known).map(([key, view]) => [key, spread(view, [1, rows, n], 1, 2)]);
      foldChannels(machine, how, values, Object.fromEntries(asChannels));
      known[name] = spread(values, out.shape, 0);
    }
    map(
      machine,
      { name: formula.name, results: [formula.result] },
      [out],
      { ...inputs, ...known },
      { floats },
    );
  });
}

const LAYER_NORM: RowFormula = {
  name: "layerNorm",
  statistics: { mean: MEAN, variance: VARIANCE },
  result: "(x - mean) / squareRoot(variance + p.epsilon) * weight + bias",
};

const RMS_NORM: RowFormula = {
  name: "rmsNorm",
  statistics: { meanSquare: { join: "sum", term: "x * x", averages: true } },
  result: "x / squareRoot(meanSquare + p.epsilon) * weight + bias",
};

export function layerNorm(
  machine: Machine,
  out: View,
  x: View,
  epsilon: number,
  center: boolean,
  weights?: View,
  biases?: View,
): void {
  const check = new Checks(machine, "layerNorm");
  const n = check.axes(check.dense(x), 2)[1];
  const weight = spread(check.optional(weights, [n], 1), x.shape, 1);
  const bias = spread(check.optional(biases, [n], 0), x.shape, 1);
  check.dense(out, x.shape);
  normalizeRows(machine, center ? LAYER_NORM : RMS_NORM, out, { x, weight, bias }, { epsilon });
}

const SOFTMAX: RowFormula = {
  name: "softmax",
  statistics: { peak: { join: "max", term: "x" }, total: { join: "sum", term: "exponential(x - peak)" } },
  result: "exponential(x - peak) / total",
};

const LOG_SOFTMAX: RowFormula = {
  name: "logSoftmax",
  statistics: SOFTMAX.statistics,
  result: "x - peak - logarithm(total)",
};

export function softmax(machine: Machine, out: View, x: View, logarithm: boolean): void {
  const check = new Checks(machine, "softmax");
  check.dense(out, check.axes(check.dense(x), 2));
  normalizeRows(machine, logarithm ? LOG_SOFTMAX : SOFTMAX, out, { x });
}
