import { mode } from "../mode.ts";
import type { Backward, Operands, OpResult } from "../op.ts";
import { closeScope, openScope } from "../scope.ts";
import type { Tensor } from "../tensor.ts";
import { GradientSink } from "./sink.ts";

let nextOrder = 0;
let nextVisit = 0;

function versionOf(tensors: Operands): number {
  let version = 0;
  for (const tensor of tensors) if (tensor) version += tensor.allocation.version;
  return version;
}

/** One op in the history of a tensor, or a leaf. It lives while its outputs, or later nodes, do. */
export class HistoryNode {
  readonly name: string;
  /** Every node comes after the nodes of its inputs. */
  readonly order: number = nextOrder++;
  readonly inputs: readonly (GradientSink | undefined)[];
  readonly outputs: GradientSink[];
  backward: Backward | undefined;
  visit = -1;
  #saved: Operands;
  readonly #version: number;
  #references: number;

  constructor(name: string, inputs: Operands, { outputs, saved = [], backward }: OpResult) {
    this.name = name;
    this.backward = backward;
    this.inputs = inputs.map((input) => input?.sink);
    for (const sink of this.inputs) if (sink) sink.node.#references++;
    this.#saved = saved;
    for (const tensor of saved) tensor?.hold();
    this.#version = versionOf(saved);
    this.#references = outputs.length;
    this.outputs = outputs.map((output) => new GradientSink(this, output));
  }

  get isLeaf(): boolean {
    return this.inputs.length === 0;
  }

  requireUsable(): void {
    if (!this.isLeaf && !this.backward) {
      throw new Error(
        `An earlier backward() has freed the history of this ${this.name}. Pass { retainGraph: true } to that call, or detach() the tensors that are carried from step to step.`,
      );
    }
    if (versionOf(this.#saved) !== this.#version) {
      throw new Error(
        `A tensor that the gradient of ${this.name} needs was changed in place. Call backward() first.`,
      );
    }
  }

  forget(): void {
    for (const tensor of this.#saved) tensor?.release();
    this.#saved = [];
    this.backward = undefined;
  }

  /** A loop rather than recursion, as a recurrent network's history is deeper than the stack. */
  release(): void {
    if (--this.#references > 0) return;
    const unreferenced: HistoryNode[] = [this];
    for (let node = unreferenced.pop(); node; node = unreferenced.pop()) {
      node.forget();
      for (const sink of node.outputs) sink.clear();
      for (const sink of node.inputs) if (sink && --sink.node.#references === 0) unreferenced.push(sink.node);
    }
  }
}

export function recordStep(name: string, inputs: Operands, result: OpResult): void {
  const node = new HistoryNode(name, inputs, result);
  for (let i = 0; i < result.outputs.length; i++) result.outputs[i].sink = node.outputs[i];
}

/** The nodes that lead to `root`, latest first. */
function historyOf(root: HistoryNode): HistoryNode[] {
  const visit = nextVisit++;
  const nodes = [root];
  for (const node of nodes) {
    node.requireUsable();
    for (const sink of node.inputs) {
      if (!sink || sink.node.visit === visit) continue;
      sink.node.visit = visit;
      nodes.push(sink.node);
    }
  }
  return nodes.sort((a, b) => b.order - a.order);
}

function passBack(node: HistoryNode): void {
  const mark = openScope();
  try {
    if (node.isLeaf) {
      node.outputs[0].settle();
      return;
    }
    const gradients = node.outputs.map((sink) => sink.take());
    if (gradients.some(Boolean)) node.backward?.(gradients as Tensor[], node.inputs);
  } finally {
    closeScope(mark);
  }
}

/** Adds to the gradient of every leaf behind `root`, freeing gradients and saved values as it passes them. */
export function backpropagate(root: GradientSink, gradient: Tensor, retainGraph: boolean): void {
  const nodes = historyOf(root.node);
  const mark = openScope();
  mode.insideOp = true;
  try {
    root.add(gradient);
    for (const node of nodes) {
      passBack(node);
      if (!retainGraph) node.forget();
    }
  } catch (error) {
    for (const node of nodes) for (const sink of node.outputs) sink.clear();
    throw error;
  } finally {
    mode.insideOp = false;
    closeScope(mark);
  }
}
