import type { Backend, DType, View } from "../backend.ts";
import { allocate, copyOf } from "../layout.ts";
import { apply, type Op, type OpName } from "../op.ts";
import { nextKey, Random } from "../random.ts";
import { scope, track } from "../scope.ts";
import { Tensor } from "../tensor.ts";
import { isDense } from "../view.ts";
import type { Graph, GraphValue } from "./graph.ts";
import { type KernelCall, type Placeholder, Rehearsal } from "./rehearsal.ts";

/** A graph as bare kernel calls on fixed buffers. */
export interface Plan {
  readonly inputs: readonly Tensor[];
  readonly outputs: readonly Tensor[];
  /** All the memory that the steps write, each piece once. */
  readonly buffers: readonly Tensor[];
  readonly steps: readonly (() => void)[];
}

/** One real buffer, and the placeholders that take turns in it. */
interface Slot {
  readonly dtype: DType;
  length: number;
  busyUntil: number;
  readonly tenants: Placeholder[];
}

/** Gives each placeholder the smallest free slot that fits, or else grows the largest. */
function shareSlots(placeholders: Iterable<Placeholder>): Slot[] {
  const slots: Slot[] = [];
  for (const tenant of [...placeholders].filter(({ last }) => last >= 0).sort((a, b) => a.first - b.first)) {
    const free = slots
      .filter(({ dtype, busyUntil }) => dtype === tenant.dtype && busyUntil < tenant.first)
      .sort((a, b) => a.length - b.length);
    let slot = free.find(({ length }) => length >= tenant.length) ?? free.at(-1);
    if (!slot) {
      slot = { dtype: tenant.dtype, length: 0, busyUntil: 0, tenants: [] };
      slots.push(slot);
    }
    slot.length = Math.max(slot.length, tenant.length);
    slot.busyUntil = tenant.last;
    slot.tenants.push(tenant);
  }
  return slots;
}

function stepOf(backend: Backend, { kernel, parameters, random }: KernelCall): () => void {
  const first = parameters[0] as View;
  if (kernel === "random" && random) return () => backend.random(first, nextKey(random), nextKey(random));
  if (kernel === "write")
    return () => backend.write(first.storage, first.offset, parameters[1] as ArrayLike<number>);
  return (backend[kernel] as (...parameters: unknown[]) => void).bind(backend, ...parameters);
}

/** Runs the graph's ops on the rehearsal's back end, and gives the placeholder of each output. */
function rehearse(
  graph: Graph,
  ops: ReadonlyMap<OpName, Op<OpName>>,
  inputs: Tensor[],
  rehearsal: Rehearsal,
): Placeholder[] {
  const { backend } = rehearsal;
  const borrow = ({ storage, shape, strides, offset }: Tensor): Tensor =>
    track(new Tensor({ backend, storage, handles: 0, version: 0 }, shape, strides, offset));
  const tensors = new Map(graph.inputs.map((value, i) => [value, borrow(inputs[i])]));
  const tensorOf = (value: GraphValue): Tensor => tensors.get(value) ?? borrow(value.constant as Tensor);

  for (const node of graph.nodes) {
    const operands = Array.from(node.inputs, (input) => input && tensorOf(input));
    rehearsal.random = node.op === "uniformLike" ? node.attributes.random : undefined;
    // A stand-in, so that rehearsing does not move the caller's generator.
    const attributes = rehearsal.random ? { random: new Random(0) } : node.attributes;
    const results = apply(ops.get(node.op) as Op<OpName>, operands, attributes);
    for (const [i, output] of node.outputs.entries()) tensors.set(output, results[i]);
  }
  const outputs = new Set<Placeholder>();
  for (const result of graph.outputs.map(tensorOf)) {
    // An output takes over its storage if it is the whole of one; a view, input, constant or repeat is copied.
    const placeholder = result.storage as Placeholder;
    const whole = isDense(result) && result.size === placeholder.length;
    const available = rehearsal.placeholders.has(placeholder) && !outputs.has(placeholder);
    outputs.add(whole && available ? placeholder : (copyOf(result).storage as Placeholder));
  }
  return [...outputs];
}

/** The plan's buffers belong to the open scope. */
export function plan(graph: Graph, ops: ReadonlyMap<OpName, Op<OpName>>, backend: Backend): Plan {
  const bufferFor = ({ shape, dtype }: GraphValue): Tensor => allocate(shape, { backend, dtype });
  const settle = (placeholder: Placeholder, buffer: Tensor): void => {
    for (const view of placeholder.views) view.storage = buffer.storage;
  };
  const inputs = graph.inputs.map(bufferFor);
  const outputs = graph.outputs.map(bufferFor);
  const rehearsal = new Rehearsal(backend);
  scope(() => {
    for (const [i, placeholder] of rehearse(graph, ops, inputs, rehearsal).entries()) {
      rehearsal.placeholders.delete(placeholder);
      settle(placeholder, outputs[i]);
    }
  });
  const shared = shareSlots(rehearsal.placeholders).map(({ dtype, length, tenants }) => {
    const buffer = bufferFor({ dtype, shape: [length] });
    for (const tenant of tenants) settle(tenant, buffer);
    return buffer;
  });
  const steps = rehearsal.calls.map((call) => stepOf(backend, call));
  return { inputs, outputs, buffers: [...inputs, ...outputs, ...shared], steps };
}
