import type { DType } from "../backend.ts";
import { filled } from "../layout.ts";
import { requireTensor } from "../op.ts";
import type { Tensor } from "../tensor.ts";

export type Operand = Tensor | number;

/** The widest dtype among the operands. A number widens only int32, and only if it is no int32 itself. */
export function commonDType(name: string, operands: readonly Operand[], needsFloat = false): DType {
  let dtype: DType = needsFloat ? "float32" : "int32";
  for (const operand of operands) {
    if (typeof operand !== "number") requireTensor(name, operand);
    const own: DType =
      typeof operand !== "number" ? operand.dtype : operand === (operand | 0) ? "int32" : "float32";
    if (dtype === "int32" || own === "float64") dtype = own;
  }
  return dtype;
}

/** May return `operand` itself, so call it inside a scope. */
export function promote(operand: Operand, dtype: DType, { backend }: Tensor): Tensor {
  if (typeof operand === "number") return filled([], operand, { backend, dtype });
  return operand.dtype === dtype ? operand : operand.to(dtype);
}

/** For the ops that convert nothing by themselves. */
export function requireFloats(name: string, inputs: readonly (Tensor | undefined)[]): void {
  const dtype = inputs[0]?.dtype;
  for (const input of inputs) {
    if (!input || (input.dtype === dtype && dtype !== "int32")) continue;
    const dtypes = inputs.flatMap((other) => other?.dtype ?? []).join(", ");
    throw new TypeError(`${name} takes floats of one dtype, but got ${dtypes}. Convert with to("float32").`);
  }
}
