import type { View } from "@melisma/tensor/backend";
import { sigmoid } from "./elementwise.ts";
import { axesOf, dense } from "./memory.ts";

interface Unit {
  /** The unit's place in [batch, size], and that of its first gate in [batch, 4 * size]. */
  readonly index: number;
  readonly gateIndex: number;
  readonly input: number;
  readonly forget: number;
  readonly candidate: number;
  readonly output: number;
  readonly previous: number;
  readonly cell: number;
}

function forEachUnit(gates: View, previousCell: View, visit: (unit: Unit) => void): void {
  const [batch, size] = axesOf(previousCell, 2);
  const sums = dense(gates, [batch, 4 * size]);
  dense(previousCell, [batch, size]).forEach((previous, index) => {
    const gateIndex = 4 * size * Math.floor(index / size) + (index % size);
    const input = sigmoid(sums[gateIndex]);
    const forget = sigmoid(sums[gateIndex + size]);
    const candidate = Math.tanh(sums[gateIndex + 2 * size]);
    const output = sigmoid(sums[gateIndex + 3 * size]);
    const cell = forget * previous + input * candidate;
    visit({ index, gateIndex, input, forget, candidate, output, previous, cell });
  });
}

export function lstmCell(hidden: View, cell: View, gates: View, previousCell: View): void {
  const hiddens = dense(hidden, previousCell.shape);
  const cells = dense(cell, previousCell.shape);
  forEachUnit(gates, previousCell, (unit) => {
    cells[unit.index] = unit.cell;
    hiddens[unit.index] = unit.output * Math.tanh(unit.cell);
  });
}

export function lstmCellGradient(
  gradients: { readonly gates: View; readonly previousCell: View },
  outGradients: { readonly hidden?: View; readonly cell?: View },
  gates: View,
  previousCell: View,
): void {
  const { shape } = previousCell;
  const size = shape[1];
  const toGates = dense(gradients.gates, gates.shape);
  const toPrevious = dense(gradients.previousCell, shape);
  const fromHidden = outGradients.hidden && dense(outGradients.hidden, shape);
  const fromCell = outGradients.cell && dense(outGradients.cell, shape);
  forEachUnit(
    gates,
    previousCell,
    ({ index, gateIndex, input, forget, candidate, output, previous, cell }) => {
      const squashed = Math.tanh(cell);
      const hiddenGradient = fromHidden?.[index] ?? 0;
      const cellGradient = (fromCell?.[index] ?? 0) + hiddenGradient * output * (1 - squashed ** 2);
      toGates[gateIndex] = cellGradient * candidate * input * (1 - input);
      toGates[gateIndex + size] = cellGradient * previous * forget * (1 - forget);
      toGates[gateIndex + 2 * size] = cellGradient * input * (1 - candidate ** 2);
      toGates[gateIndex + 3 * size] = hiddenGradient * squashed * output * (1 - output);
      toPrevious[index] = cellGradient * forget;
    },
  );
}
