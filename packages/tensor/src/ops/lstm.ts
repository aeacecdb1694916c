import { allocate, dense, filled } from "../layout.ts";
import { mode } from "../mode.ts";
import { apply, type Op, requireTensor } from "../op.ts";
import { scope } from "../scope.ts";
import { requireInteger, requireShape } from "../shape.ts";
import type { Tensor } from "../tensor.ts";
import { stack } from "./join.ts";
import { linear } from "./matmul.ts";
import { requireFloats } from "./promote.ts";

const lstmCellOp: Op<"lstmCell", [Tensor, Tensor]> = {
  name: "lstmCell",
  run(inputs) {
    requireTensor("lstmCell", inputs[1]);
    requireFloats("lstmCell", inputs);
    const gates = dense(inputs[0]);
    const previous = dense(inputs[1]);
    const shape = [previous.dim(0), previous.dim(-1)];
    requireShape("An LSTM's cell", previous, shape);
    requireShape("An LSTM's gates", gates, [shape[0], 4 * shape[1]]);
    const outputs = [allocate(shape, gates), allocate(shape, gates)];
    gates.backend.lstmCell(outputs[0], outputs[1], gates, previous);
    return {
      outputs,
      saved: [gates, previous],
      backward([hidden, cell]: (Tensor | undefined)[], [toGates, toPrevious]) {
        const terms = { gates: allocate(gates.shape, gates), previousCell: allocate(shape, gates) };
        gates.backend.lstmCellGradient(
          terms,
          { hidden: hidden && dense(hidden), cell: cell && dense(cell) },
          gates,
          previous,
        );
        toGates?.add(terms.gates);
        toPrevious?.add(terms.previousCell);
      },
    };
  },
};

/**
 * The state after one step of an LSTM. `cell` is [batch, size]; `gates` is [batch, 4 * size], before the
 * activations and in PyTorch's order: input, forget, candidate, output.
 */
export function lstmCell(gates: Tensor, cell: Tensor): { hidden: Tensor; cell: Tensor } {
  const outputs = apply(lstmCellOp, [gates, cell], {});
  return { hidden: outputs[0], cell: outputs[1] };
}

export interface LstmOptions {
  /** Each is [batch, size]. Zeros unless given. */
  readonly state?: { readonly hidden: Tensor; readonly cell: Tensor };
  /** Reads from the last step to the first. The output keeps the input's order. */
  readonly reverse?: boolean;
}

type LstmInputs = [Tensor, Tensor, Tensor, Tensor?, Tensor?, Tensor?];

function unroll([x, weightIh, weightHh, bias, hidden, cell]: LstmInputs, reverse: boolean): Tensor[] {
  const [time, batch] = x.shape;
  requireInteger("The number of time steps", time, 1);
  const projected = linear(x, weightIh, bias);
  const zero = (): Tensor => filled([batch, weightHh.dim(1)], 0, x);
  let state = { hidden: hidden ?? zero(), cell: cell ?? zero() };
  const outputs = new Array<Tensor>(time);
  for (let count = 0; count < time; count++) {
    const step = reverse ? time - 1 - count : count;
    using gates = linear(state.hidden, weightHh, undefined, { residual: projected.select(0, step) });
    state = lstmCell(gates, state.cell);
    outputs[step] = state.hidden;
  }
  return [stack(outputs), state.hidden, state.cell];
}

/** For traces, which have no gradients. */
const lstmOp: Op<"lstm", LstmInputs> = {
  name: "lstm",
  run: (inputs, { reverse }) => ({ outputs: unroll(inputs, reverse) }),
};

/**
 * An LSTM over `x` [time, batch, features], with PyTorch's weights and the sum of its two biases: the `output`
 * [time, batch, size] and the last state. A trace records it as one op, so the graph fixes no length.
 */
export function lstm(
  x: Tensor,
  weightIh: Tensor,
  weightHh: Tensor,
  bias?: Tensor,
  { state, reverse = false }: LstmOptions = {},
): { output: Tensor; state: { hidden: Tensor; cell: Tensor } } {
  for (const each of [x, weightIh, weightHh]) requireTensor("lstm", each);
  const inputs: LstmInputs = [x, weightIh, weightHh, bias, state?.hidden, state?.cell];
  const [output, hidden, cell] = mode.tracer
    ? apply(lstmOp, inputs, { reverse })
    : scope(() => unroll(inputs, reverse));
  return { output, state: { hidden, cell } };
}
