// Work on views that cross pages. It is cut until each view would fit one page, and those that still cross are
// copied to one.
import { denseStrides, formatShape, sizeOf, type View } from "@melisma/tensor/backend";
import type { Machine } from "./machine.ts";
import { move } from "./map.ts";
import { type Range, storedShape } from "./views.ts";
import type { Launch } from "./wgsl/assemble.ts";

function viewsOf({ outputs, inputs }: Launch): View[] {
  return [...Object.values(outputs), ...Object.values(inputs)];
}

function storedSize(view: View): number {
  return sizeOf(storedShape(view));
}

/** Runs a launch whose views each have no more elements than a page. */
export function launch(machine: Machine, work: Launch): void {
  if (viewsOf(work).every((view) => machine.isInOnePage(view))) {
    machine.dispatch(work);
    return;
  }
  machine.withTemporaries((temporary) => {
    const returns: (() => void)[] = [];
    const stage = (view: View, isOutput: boolean): View => {
      if (machine.isInOnePage(view)) return view;
      const stored = { ...view, shape: storedShape(view) };
      const staged = temporary(stored.shape, view.storage.dtype);
      if (!isOutput || work.updates) move(machine, staged, stored);
      if (isOutput) returns.push(() => move(machine, stored, staged));
      const strides = denseStrides(stored.shape).map((stride, axis) => (view.strides[axis] ? stride : 0));
      return { ...staged, shape: view.shape, strides };
    };
    const [outputs, inputs] = [work.outputs, work.inputs].map((views, turn) =>
      Object.fromEntries(
        Object.entries(views).map(([name, { storage, offset, shape, strides }]) => [
          name,
          stage({ storage, offset, shape, strides }, turn === 0),
        ]),
      ),
    );
    machine.dispatch({ ...work, outputs, inputs });
    for (const giveBack of returns) giveBack();
  });
}

function halves(ranges: readonly Range[], axis: number): Range[][] {
  const { start, length } = ranges[axis];
  const half = Math.ceil(length / 2);
  return [
    ranges.with(axis, { start, length: half }),
    ranges.with(axis, { start: start + half, length: length - half }),
  ];
}

/**
 * Runs a problem with axes of these sizes, given the launch for any box of it. Along each axis, boxes run in
 * rising order, so one that is summed over can add to what the box before it left.
 */
export function inPieces(
  machine: Machine,
  sizes: readonly number[],
  launchFor: (...ranges: Range[]) => Launch,
): void {
  const { pageLength } = machine.limits;
  const visit = (ranges: readonly Range[]): void => {
    const work = launchFor(...ranges);
    const views = viewsOf(work);
    const tooLarge = views.map((view) => !machine.isInOnePage(view) && storedSize(view) > pageLength);
    if (!tooLarge.includes(true)) {
      launch(machine, work);
      return;
    }
    const load = (each: View[]): number =>
      each.reduce((sum, view, i) => sum + (tooLarge[i] ? storedSize(view) : 0), 0);
    // Of equally good axes the first wins, as pieces along it are the least scattered.
    let [best, least] = [-1, load(views)];
    for (const [axis, { length }] of ranges.entries()) {
      if (length < 2) continue;
      const left = Math.max(...halves(ranges, axis).map((half) => load(viewsOf(launchFor(...half)))));
      if (left < (best < 0 ? least : 0.8 * least)) [best, least] = [axis, left];
    }
    if (best < 0) {
      const shape = formatShape(views[tooLarge.indexOf(true)].shape);
      throw new RangeError(
        `${work.shader.name}: a window of ${shape} exceeds the ${pageLength} elements that WebGPU binds at once.`,
      );
    }
    for (const half of halves(ranges, best)) visit(half);
  };
  visit(sizes.map((length) => ({ start: 0, length })));
}
