import type { GraphNode, GraphValue, OpName } from "@melisma/tensor";
import { GraphBuilder } from "../proto/builder.ts";
import { ELEMENT_TYPES, type ElementType } from "../proto/schema.ts";

/** Beyond the end of any axis. */
export const FAR: number = 2 ** 40;

/** A builder with the small idioms that several ops share. */
export class Lowering extends GraphBuilder {
  readonly #booleans = new Map<string, string>();

  cast(x: string, type: ElementType): string {
    if (type === "bool" && this.#booleans.has(x)) return this.#booleans.get(x) as string;
    return this.node("Cast", [x], { to: ELEMENT_TYPES[type] });
  }

  /** Booleans as 1 and 0. Casting them back costs nothing. */
  numeric(condition: string, type: ElementType): string {
    const numbers = this.cast(condition, type);
    this.#booleans.set(numbers, condition);
    return numbers;
  }

  affine(x: string, scale: number, shift = 0, dtype = "float32"): string {
    const scaled = scale === 1 ? x : this.node("Mul", [x, this.scalar(scale, dtype)]);
    return shift === 0 ? scaled : this.node("Add", [scaled, this.scalar(shift, dtype)]);
  }

  slice(x: string, axis: number, start: number, end: number = FAR, step = 1): string {
    return this.node("Slice", [x, ...[start, end, axis, step].map((value) => this.integers([value]))]);
  }

  select(x: string, axis: number, index: number): string {
    return this.node("Gather", [x, this.integers(index)], { axis });
  }

  unsqueeze(x: string, ...axes: number[]): string {
    return this.node("Unsqueeze", [x, this.integers(axes)]);
  }

  squeeze(x: string, ...axes: number[]): string {
    return this.node("Squeeze", [x, this.integers(axes)]);
  }

  /** The length of an axis when the graph runs, as an int64 scalar. */
  size(x: string, axis: number): string {
    return this.select(this.node("Shape", [x]), 0, axis);
  }

  relu(x: string, slope: number): string {
    return slope === 0 ? this.node("Relu", [x]) : this.node("LeakyRelu", [x], { alpha: { float: slope } });
  }
}

/** Writes one op. It gets the names of the inputs, "" for those left out, and returns those of the outputs. */
export type Rule<Name extends OpName> = (
  to: Lowering,
  inputs: string[],
  node: GraphNode<Name>,
) => string | string[];

export type Rules<Names extends OpName> = { readonly [Name in Names]: Rule<Name> };

/** An input that the op requires. */
export function operand(node: { readonly inputs: GraphNode["inputs"] }, place = 0): GraphValue {
  return node.inputs[place] as GraphValue;
}
