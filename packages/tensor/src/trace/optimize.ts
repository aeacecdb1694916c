import { scope } from "../scope.ts";
import type { Tensor } from "../tensor.ts";
import { sameShape, sizeOf } from "../view.ts";
import { constantValue, type Graph, type GraphNode, type GraphValue, readValues } from "./graph.ts";

/** An op that can take on a residual and a ReLU. */
type Host = GraphNode<"conv" | "linear" | "batchNorm">;

const BIAS = 2;
const RESIDUAL = { conv: 3, linear: 3, batchNorm: 5 };

function withoutUnused(graph: Graph): Graph {
  const needed = new Set<GraphValue | undefined>(graph.outputs);
  const nodes = graph.nodes.toReversed().filter((node) => {
    if (!node.outputs.some((output) => needed.has(output))) return false;
    for (const input of node.inputs) needed.add(input);
    return true;
  });
  return { ...graph, nodes: nodes.reverse() };
}

/** Nothing in a graph changes in place or has a gradient, so clones and detachments mean nothing there. */
function withoutIdentities(graph: Graph): Graph {
  const originals = new Map<GraphValue | undefined, GraphValue | undefined>();
  const nodes: GraphNode[] = [];
  for (const node of graph.nodes) {
    const inputs = node.inputs.map((input) => originals.get(input) ?? input);
    const idle =
      node.op === "identity" &&
      node.attributes.layout !== "dense" &&
      node.attributes.dtype === inputs[0]?.dtype;
    if (idle) originals.set(node.outputs[0], inputs[0]);
    else nodes.push({ ...node, inputs });
  }
  return {
    inputs: graph.inputs,
    outputs: graph.outputs.map((output) => originals.get(output) ?? output),
    nodes,
  };
}

function isOpen(node: GraphNode | undefined): node is Host {
  if (node?.op !== "conv" && node?.op !== "linear" && node?.op !== "batchNorm") return false;
  return node.attributes.reluSlope === undefined && node.outputs.length === 1;
}

function withInput(host: Host, place: number, value: GraphValue | undefined): Host {
  const inputs = [...host.inputs];
  inputs[place] = value;
  return { ...host, inputs };
}

function withRelu(host: Host, reluSlope: number | undefined): Host {
  return { ...host, attributes: { ...host.attributes, reluSlope } } as Host;
}

function channelAxisOf(host: Host): number {
  return host.op === "linear" ? host.outputs[0].shape.length - 1 : 1;
}

function foldBatchNorm(host: Host, norm: GraphNode<"batchNorm">): Host | undefined {
  if (host.op === "batchNorm" || channelAxisOf(host) !== 1 || host.inputs[RESIDUAL[host.op]])
    return undefined;
  const operands = [host.inputs[1], host.inputs[BIAS], ...norm.inputs.slice(1, 5)];
  const [weight, bias, gain, shift, mean, variance] = operands.map((value) => value?.constant);
  if (!weight || !mean || !variance || operands.some((value) => value && !value.constant)) return undefined;
  const folded: Tensor[] = scope(() => {
    const scale = variance
      .add(norm.attributes.epsilon)
      .rsqrt()
      .mul(gain ?? 1);
    return [
      weight.mul(scale.reshape(weight.shape.map((size, axis) => (axis === 0 ? size : 1)))),
      mean
        .neg()
        .add(bias ?? 0)
        .mul(scale)
        .add(shift ?? 0),
    ];
  });
  const inputs = [host.inputs[0], ...folded.map(constantValue), norm.inputs[RESIDUAL.batchNorm]];
  return withRelu({ ...host, inputs }, norm.attributes.reluSlope);
}

function foldSum(host: Host, term: GraphValue): Host | undefined {
  const { shape } = host.outputs[0];
  const axis = channelAxisOf(host);
  const bias = host.inputs[BIAS];
  const { constant } = term;
  const perChannel = term.shape.at(axis - shape.length) === shape[axis] && sizeOf(term.shape) === shape[axis];
  if (constant && perChannel && term.shape.length <= shape.length && (!bias || bias.constant)) {
    return withInput(host, BIAS, constantValue(scope(() => constant.flatten().add(bias?.constant ?? 0))));
  }
  if (!sameShape(term.shape, shape) || host.inputs[RESIDUAL[host.op]]) return undefined;
  return withInput(host, RESIDUAL[host.op], term);
}

/** The one op that does the work of `host` and then of `node`, whose input `place` it makes. */
function absorb(host: Host, node: GraphNode, place: number): Host | undefined {
  if (node.op === "unary" && node.attributes.kind === "relu") return withRelu(host, node.attributes.alpha);
  if (node.op === "batchNorm" && place === 0) return foldBatchNorm(host, node);
  if (node.op !== "binary" || node.attributes.kind !== "add" || node.attributes.alpha !== 1) return undefined;
  return foldSum(host, node.inputs[1 - place] as GraphValue);
}

function fused(graph: Graph): Graph {
  const readers = new Map<GraphValue | undefined, number>();
  for (const value of readValues(graph)) readers.set(value, (readers.get(value) ?? 0) + 1);
  const makers = new Map<GraphValue | undefined, GraphNode>();
  const nodes = new Set<GraphNode>();
  for (let node of graph.nodes) {
    for (const [place, input] of node.inputs.entries()) {
      const host = makers.get(input);
      const merged = readers.get(input) === 1 && isOpen(host) && absorb(host, node, place);
      if (!merged) continue;
      // The merged op takes the later place, where its residual is ready.
      nodes.delete(host);
      node = { ...merged, outputs: node.outputs };
      break;
    }
    nodes.add(node);
    makers.set(node.outputs[0], node);
  }
  return { ...graph, nodes: [...nodes] };
}

/** Drops idle ops, folds batch norms into weights and moves sums and ReLUs into epilogues. Call it in a scope. */
export function optimize(graph: Graph): Graph {
  return fused(withoutIdentities(withoutUnused(graph)));
}
