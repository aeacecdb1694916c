// Elementwise work on strided views of any size.
import { sizeOf, type View } from "@melisma/tensor/backend";
import type { Machine } from "./machine.ts";
import { part, reachOf } from "./views.ts";
import { forEachElement, type Launch, numbered } from "./wgsl/assemble.ts";

/** Views are padded to one of these, so that each formula needs few pipelines. */
const RANKS = [1, 2, 4, 8];

export interface Formula {
  /** It must determine the rest. */
  readonly name: string;
  /** For each output, a WGSL expression in the inputs' names. */
  readonly results: readonly string[];
  /** Statements that come before the results. */
  readonly steps?: string;
}

/** The same elements in the same order, with neighbouring axes merged wherever all the views allow it. */
function merged(views: readonly View[]): View[] {
  const shape: number[] = [];
  const strides: number[][] = views.map(() => []);
  for (const [axis, size] of views[0].shape.entries()) {
    if (size === 1) continue;
    const joins = views.every((view, i) => strides[i].at(-1) === size * view.strides[axis]);
    const place = shape.length - Number(joins);
    shape[place] = joins ? shape[place] * size : size;
    for (const [i, view] of views.entries()) strides[i][place] = view.strides[axis];
  }
  while (!RANKS.includes(shape.length)) {
    shape.unshift(1);
    for (const each of strides) each.unshift(0);
  }
  return views.map(({ storage, offset }, i) => ({ storage, offset, shape, strides: strides[i] }));
}

/** Cuts views of one shape into pieces in which each lies within one page. */
export function* withinPages(machine: Machine, whole: readonly View[]): Generator<readonly View[]> {
  const { pageLength } = machine.limits;
  const waiting = [whole];
  for (let views = waiting.pop(); views; views = waiting.pop()) {
    const crossing = views.find((view) => !machine.isInOnePage(view));
    if (!crossing) {
      yield views;
      continue;
    }
    const { shape, strides } = crossing;
    const steps = strides.map((stride, axis) => (shape[axis] > 1 ? Math.abs(stride) : 0));
    const step = Math.max(...steps);
    const axis = steps.indexOf(step);
    const [first, last] = reachOf(crossing);
    // The slices that end within the first page; or, if even the first crosses, that one alone.
    const overhang = last - (first - (first % pageLength) + pageLength - 1);
    const fitting = Math.max(1, shape[axis] - Math.ceil(overhang / step));
    const cut = strides[axis] > 0 ? fitting : shape[axis] - fitting;
    for (const range of [
      { start: cut, length: shape[axis] - cut },
      { start: 0, length: cut },
    ]) {
      const ranges = shape.map((_, each) => (each === axis ? range : undefined));
      waiting.push(views.map((view) => part(view, ...ranges)));
    }
  }
}

function sourceOf({ results, steps = "" }: Formula, inputs: readonly string[], rank: number): string {
  const axes = numbered(rank, (axis) => `i${axis}`);
  const loads = inputs.map((name) => `let ${name} = get_${name}(${axes});`);
  const stores = results.map((result, i) => `set_out${i}(${axes}, ${result});`);
  return forEachElement("out0", axes, [...loads, steps, ...stores].join("\n"));
}

/** All views have one shape, and an output may be one of the inputs. */
export function map(
  machine: Machine,
  formula: Formula,
  outputs: readonly View[],
  inputs: Launch["inputs"],
  numbers: Pick<Launch, "integers" | "floats"> = {},
): void {
  if (sizeOf(outputs[0].shape) === 0) return;
  const names = Object.keys(inputs);
  for (const views of withinPages(machine, merged([...outputs, ...Object.values(inputs)]))) {
    machine.dispatch({
      shader: { name: formula.name, source: () => sourceOf(formula, names, views[0].shape.length) },
      outputs: Object.fromEntries(outputs.map((_, i) => [`out${i}`, views[i]])),
      inputs: Object.fromEntries(names.map((name, i) => [name, views[outputs.length + i]])),
      ...numbers,
    });
  }
}

/** Between views of one dtype. */
export function move(machine: Machine, out: View, x: View): void {
  map(machine, { name: "move", results: ["x"] }, [out], { x });
}
