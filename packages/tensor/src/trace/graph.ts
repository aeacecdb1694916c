import type { DType, Shape } from "../backend.ts";
import type { OpAttributes, OpName } from "../op.ts";
import type { Tensor } from "../tensor.ts";

/** An edge of a graph, known by its identity. The shape is the one that it had while being traced. */
export interface GraphValue {
  readonly shape: Shape;
  readonly dtype: DType;
  /** Set for what does not depend on the inputs, such as weights. The trace owns it. */
  readonly constant?: Tensor;
}

/** One op. {@link OpAttributes} lists the inputs of each; an optional one that was left out is undefined. */
export type GraphNode<Name extends OpName = OpName> = {
  [Each in Name]: {
    readonly op: Each;
    readonly inputs: readonly (GraphValue | undefined)[];
    readonly outputs: readonly GraphValue[];
    readonly attributes: OpAttributes[Each];
  };
}[Name];

/** Every node comes after those that make its inputs. */
export interface Graph {
  readonly inputs: readonly GraphValue[];
  readonly outputs: readonly GraphValue[];
  readonly nodes: readonly GraphNode[];
}

export function constantValue(constant: Tensor): GraphValue {
  return { shape: constant.shape, dtype: constant.dtype, constant };
}

/** Every value that is read, once for each reader. */
export function readValues({ nodes, outputs }: Graph): GraphValue[] {
  return [...nodes.flatMap((node) => node.inputs), ...outputs].filter((value) => value !== undefined);
}
