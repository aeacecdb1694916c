import type { Graph, GraphValue, OpName } from "@melisma/tensor";
import type { GraphProto, ValueProto } from "../proto/write.ts";
import { arithmeticRules } from "./arithmetic-rules.ts";
import { layerRules } from "./layer-rules.ts";
import { Lowering, type Rule, type Rules } from "./lowering.ts";
import { shapeRules } from "./shape-rules.ts";
import { spectralRules } from "./spectral-rules.ts";

/** The size of each axis, or a name for one that is free, such as `["batch", 80, "frames"]`. */
export type Axes = readonly (number | string)[];

/** With `type`, the file takes or gives that type, and converts. */
export type Port = Axes | { readonly shape: Axes; readonly type: "float32" | "int32" | "int64" | "bool" };

/** By name, in the order of the traced function's arguments and results. */
export interface Ports {
  readonly inputs: Readonly<Record<string, Port>>;
  readonly outputs: Readonly<Record<string, Port>>;
}

const RULES: Rules<OpName> = { ...shapeRules, ...arithmeticRules, ...layerRules, ...spectralRules };

export function axesOf(port: Port): Axes {
  return "shape" in port ? port.shape : port;
}

function declared(kind: string, ports: Ports["inputs"], values: readonly GraphValue[]): ValueProto[] {
  const entries = Object.entries(ports);
  if (entries.length !== values.length) {
    throw new RangeError(`The graph has ${values.length} ${kind}(s), but ${entries.length} were named.`);
  }
  return entries.map(([name, port], index) => {
    const { shape, dtype } = values[index];
    const axes = axesOf(port);
    if (
      axes.length !== shape.length ||
      axes.some((axis, place) => typeof axis === "number" && axis !== shape[place])
    ) {
      throw new RangeError(
        `The ${kind} "${name}" is declared as [${axes.join(", ")}], but was traced as [${shape.join(", ")}].`,
      );
    }
    return { name, shape: axes, type: "type" in port ? port.type : dtype };
  });
}

/** Drops what no output needs, such as a comparison's numbers where only its booleans are read. */
function pruned(graph: GraphProto): GraphProto {
  const needed = new Set(graph.outputs.map(({ name }) => name));
  const nodes = graph.nodes.toReversed().filter(({ inputs, outputs }) => {
    if (!outputs.some((output) => needed.has(output))) return false;
    for (const input of inputs) needed.add(input);
    return true;
  });
  return {
    ...graph,
    nodes: nodes.reverse(),
    initializers: graph.initializers.filter(({ name }) => needed.has(name)),
  };
}

export async function lower(graph: Graph, ports: Ports): Promise<GraphProto> {
  const inputs = declared("input", ports.inputs, graph.inputs);
  const outputs = declared("output", ports.outputs, graph.outputs);
  const shared = outputs.find(({ name }) => Object.hasOwn(ports.inputs, name));
  if (shared) throw new RangeError(`"${shared.name}" names both an input and an output. Rename one.`);

  const to = new Lowering("/");
  const names = new Map<GraphValue | undefined, string>([[undefined, ""]]);
  for (const value of [...graph.inputs, ...graph.nodes.flatMap((node) => node.inputs), ...graph.outputs]) {
    if (value?.dtype === "float64")
      throw new TypeError("float64 cannot be exported. Trace the model in float32.");
    if (value?.constant && !names.has(value))
      names.set(value, to.tensor(await value.constant.data<Float32Array | Int32Array>(), value.shape));
  }
  for (const [index, value] of graph.inputs.entries()) {
    const { name, type } = inputs[index];
    if (type === value.dtype) names.set(value, name);
    else names.set(value, type === "bool" ? to.numeric(name, value.dtype) : to.cast(name, value.dtype));
  }
  for (const node of graph.nodes) {
    const operands = Array.from(node.inputs, (input) => names.get(input) as string);
    const results = [(RULES[node.op] as Rule<OpName>)(to, operands, node)].flat();
    for (const [index, output] of node.outputs.entries()) names.set(output, results[index]);
  }
  for (const [index, value] of graph.outputs.entries()) {
    const { name, type } = outputs[index];
    const result = names.get(value) as string;
    to.expose(type === value.dtype ? result : to.cast(result, type), name);
  }
  return pruned({ nodes: to.nodes, initializers: to.initializers, inputs, outputs });
}
