import { type AdamStep, sizeOf, type View, viewOf } from "@melisma/tensor/backend";
import { Checks } from "../checks.ts";
import type { Machine } from "../machine.ts";
import { type Formula, map } from "../map.ts";
import { inPieces } from "../pieces.ts";
import { part } from "../views.ts";
import { forEachElement, type Shader } from "../wgsl/assemble.ts";

/** Gates are seen as [batch, size, 4]. */
function lstmShader(name: string, ending: string): Shader {
  const body = /* wgsl */ `
  let input = sigmoid(get_gates(item, unit, 0));
  let forget = sigmoid(get_gates(item, unit, 1));
  let candidate = hyperbolicTangent(get_gates(item, unit, 2));
  let output = sigmoid(get_gates(item, unit, 3));
  let previous = get_previous(item, unit);
  let cell = forget * previous + input * candidate;
  let squashed = hyperbolicTangent(cell);
  ${ending}`;
  return { name, source: () => forEachElement("previous", ["item", "unit"], body) };
}

const LSTM_CELL = lstmShader(
  "lstmCell",
  "set_cell(item, unit, cell); set_hidden(item, unit, output * squashed);",
);

const LSTM_CELL_GRADIENT = lstmShader(
  "lstmCellGradient",
  /* wgsl */ `
  let ofHidden = get_fromHidden(item, unit);
  let ofCell = get_fromCell(item, unit) + ofHidden * output * (1.0 - squashed * squashed);
  set_toGates(item, unit, 0, ofCell * candidate * input * (1.0 - input));
  set_toGates(item, unit, 1, ofCell * previous * forget * (1.0 - forget));
  set_toGates(item, unit, 2, ofCell * input * (1.0 - candidate * candidate));
  set_toGates(item, unit, 3, ofHidden * squashed * output * (1.0 - output));
  set_toPrevious(item, unit, ofCell * forget);`,
);

function checkedGates(check: Checks, gates: View, previousCell: View): View {
  const [batch, size] = check.axes(previousCell, 2);
  return viewOf(check.dense(gates, [batch, 4 * size]), [batch, size, 4], 0, [4 * size, 1, size]);
}

function runUnits(
  machine: Machine,
  shader: Shader,
  outputs: Record<string, View>,
  inputs: Record<string, View>,
): void {
  inPieces(machine, inputs.previous.shape, (items, units) => {
    const cut = (views: Record<string, View>): Record<string, View> =>
      Object.fromEntries(Object.entries(views).map(([name, view]) => [name, part(view, items, units)]));
    return { shader, outputs: cut(outputs), inputs: cut(inputs) };
  });
}

export function lstmCell(machine: Machine, hidden: View, cell: View, gates: View, previous: View): void {
  const check = new Checks(machine, "lstmCell");
  for (const view of [hidden, cell, previous]) check.dense(view, previous.shape);
  runUnits(machine, LSTM_CELL, { hidden, cell }, { gates: checkedGates(check, gates, previous), previous });
}

export function lstmCellGradient(
  machine: Machine,
  gradients: { readonly gates: View; readonly previousCell: View },
  outGradients: { readonly hidden?: View; readonly cell?: View },
  gates: View,
  previous: View,
): void {
  const check = new Checks(machine, "lstmCellGradient");
  const { shape } = check.dense(previous);
  runUnits(
    machine,
    LSTM_CELL_GRADIENT,
    {
      toPrevious: check.dense(gradients.previousCell, shape),
      toGates: checkedGates(check, gradients.gates, previous),
    },
    {
      gates: checkedGates(check, gates, previous),
      previous,
      fromHidden: check.optional(outGradients.hidden, shape, 0),
      fromCell: check.optional(outGradients.cell, shape, 0),
    },
  );
}

const ADAM: Formula = {
  name: "adam",
  steps: /* wgsl */ `
  let newMean = mean + p.meanRate * (gradient - mean);
  let newVariance = variance + p.varianceRate * (gradient * gradient - variance);
  let deviation = squareRoot(newVariance) * p.varianceCorrection + p.epsilon;`,
  results: ["p.decay * parameter - p.stepSize * newMean / deviation", "newMean", "newVariance"],
};

export function adam(
  machine: Machine,
  parameters: View,
  means: View,
  variances: View,
  gradients: View,
  { stepSize, beta1, beta2, varianceCorrection, epsilon, decay }: AdamStep,
): void {
  const check = new Checks(machine, "adam");
  const size = sizeOf(parameters.shape);
  const [parameter, mean, variance, gradient] = [parameters, means, variances, gradients].map((view) =>
    viewOf(check.dense(view, sizeOf(view.shape) === size ? view.shape : parameters.shape), [size]),
  );
  const floats = {
    stepSize,
    meanRate: 1 - beta1,
    varianceRate: 1 - beta2,
    varianceCorrection,
    epsilon,
    decay,
  };
  map(machine, ADAM, [parameter, mean, variance], { parameter, mean, variance, gradient }, { floats });
}
