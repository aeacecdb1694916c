import type { Allocation } from "../handle.ts";
import { mode, noGrad, type Tracer } from "../mode.ts";
import { type Op, type OpAttributes, type Operands, type OpName, requireTensor } from "../op.ts";
import { Tensor } from "../tensor.ts";
import { constantValue, type Graph, type GraphNode, type GraphValue } from "./graph.ts";

/** Writes down the ops that depend on the inputs. The results of all others become constants. */
export class Recorder implements Tracer {
  /** The code of each op met. */
  readonly ops: Map<OpName, Op<OpName>> = new Map();
  /** Handles of its own on the constants, for the caller to dispose of. */
  readonly constants: Tensor[] = [];
  /** The version of all memory that a constant was made from. */
  readonly sources: Map<Allocation, number> = new Map();
  readonly #nodes: GraphNode[] = [];
  readonly #values = new Map<Tensor, GraphValue>();

  graphOf(forward: (inputs: Tensor[]) => readonly Tensor[], examples: readonly Tensor[]): Graph {
    const tensors = examples.map((example) => example.detach());
    const inputs = tensors.map((tensor) => this.#define(tensor));
    mode.tracer = this;
    try {
      const results = noGrad(() => forward(tensors));
      for (const result of results) requireTensor("The result of a trace", result);
      return { inputs, outputs: results.map((result) => this.#valueOf(result)), nodes: this.#nodes };
    } finally {
      mode.tracer = undefined;
    }
  }

  record<Name extends OpName>(
    op: Op<Name>,
    inputs: Operands,
    attributes: OpAttributes[Name],
    outputs: Tensor[],
  ): void {
    for (const input of inputs) {
      if (input && !this.#varies(input)) this.sources.set(input.allocation, input.allocation.version);
    }
    if (op.name !== "uniformLike" && !inputs.some((input) => input && this.#varies(input))) return;
    this.ops.set(op.name, op);
    this.#nodes.push({
      op: op.name,
      inputs: inputs.map((input) => input && this.#valueOf(input)),
      outputs: outputs.map((output) => this.#define(output)),
      attributes,
    } as GraphNode);
  }

  refuse(action: string, tensor?: Tensor): void {
    if (!tensor || this.#varies(tensor))
      throw new Error(`${action} cannot be traced. Do it outside trace().`);
  }

  #varies(tensor: Tensor): boolean {
    const value = this.#values.get(tensor);
    return value !== undefined && !value.constant;
  }

  #define(tensor: Tensor): GraphValue {
    const value = { shape: tensor.shape, dtype: tensor.dtype };
    this.#values.set(tensor, value);
    return value;
  }

  #valueOf(tensor: Tensor): GraphValue {
    let value = this.#values.get(tensor);
    if (!value) {
      const constant = new Tensor(tensor.allocation, tensor.shape, tensor.strides, tensor.offset);
      this.constants.push(constant);
      value = constantValue(constant);
      this.#values.set(tensor, value);
    }
    return value;
  }
}
