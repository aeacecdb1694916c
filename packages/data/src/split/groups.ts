import { type Draw, shuffledIndices } from "./shares.ts";

/** How many rows each group has in each stratum. Entry `i` of the three arrays is one such cell. */
export interface GroupCells {
  readonly groupCount: number;
  readonly groups: ArrayLike<number>;
  readonly strata: ArrayLike<number>;
  readonly sizes: ArrayLike<number>;
}

const MAX_PASSES = 8;
const SWAPS_PER_PASS = 20_000;

/** Whole groups in parts, and how far that leaves each stratum from its shares. */
class Placement {
  readonly partOf: Int8Array;
  readonly groupsIn: number[];
  /** [strata + 1, parts]. The last row counts all strata together. */
  readonly counts: Uint32Array;
  readonly #cells: GroupCells;
  readonly #shares: readonly number[];
  readonly #strataSizes: ArrayLike<number>;
  readonly #total: number;
  /** Each group's cells as a linked list, ended by -1. */
  readonly #firstCell: Int32Array;
  readonly #nextCell: Int32Array;

  constructor(cells: GroupCells, strataSizes: ArrayLike<number>, shares: readonly number[]) {
    this.#cells = cells;
    this.#shares = shares;
    this.#strataSizes = strataSizes;
    this.partOf = new Int8Array(cells.groupCount).fill(-1);
    this.groupsIn = shares.map(() => 0);
    this.counts = new Uint32Array((strataSizes.length + 1) * shares.length);
    this.#firstCell = new Int32Array(cells.groupCount).fill(-1);
    this.#nextCell = new Int32Array(cells.sizes.length);
    let total = 0;
    for (let cell = 0; cell < cells.sizes.length; cell++) {
      this.#nextCell[cell] = this.#firstCell[cells.groups[cell]];
      this.#firstCell[cells.groups[cell]] = cell;
      total += cells.sizes[cell];
    }
    this.#total = total;
  }

  /** Moves a group (to -1: out of every part) and returns the change in the chi-squared distance from the shares. */
  move(group: number, to: number): number {
    const from = this.partOf[group];
    this.partOf[group] = to;
    return (from >= 0 ? this.#add(group, from, -1) : 0) + (to >= 0 ? this.#add(group, to, 1) : 0);
  }

  #add(group: number, part: number, sign: number): number {
    const { strata, sizes } = this.#cells;
    let change = 0;
    let rows = 0;
    for (let cell = this.#firstCell[group]; cell >= 0; cell = this.#nextCell[cell]) {
      change += this.#addRows(strata[cell], part, sign * sizes[cell], this.#strataSizes[strata[cell]]);
      rows += sizes[cell];
    }
    this.groupsIn[part] += sign;
    return change + this.#addRows(this.#strataSizes.length, part, sign * rows, this.#total);
  }

  #addRows(stratum: number, part: number, rows: number, stratumSize: number): number {
    const at = stratum * this.#shares.length + part;
    const due = stratumSize * this.#shares[part];
    const change = (rows * (2 * (this.counts[at] - due) + rows)) / due;
    this.counts[at] += rows;
    return change;
  }
}

/**
 * Puts each group whole into one part, keeping every stratum as near to its shares as a local search finds.
 * No part with a share stays empty while there are enough groups.
 * @returns The part of each group, and the rows of each stratum in each part as [strata, parts].
 */
export function placeGroups(
  cells: GroupCells,
  strataSizes: ArrayLike<number>,
  shares: readonly number[],
  draw: Draw,
): { partOf: Int8Array; counts: Uint32Array } {
  const placement = new Placement(cells, strataSizes, shares);
  const { partOf, groupsIn } = placement;
  const open = [...shares.keys()].filter((part) => shares[part] > 0);
  const order = shuffledIndices(cells.groupCount, draw);

  const moveToBest = (group: number): boolean => {
    const from = partOf[group];
    let best = { part: from, change: from < 0 ? Infinity : -1e-9 };
    let change = 0;
    for (const part of open) {
      change += placement.move(group, part);
      if (change < best.change) best = { part, change };
    }
    placement.move(group, best.part);
    return best.part !== from;
  };
  const swapIfBetter = (a: number, b: number): boolean => {
    const [partA, partB] = [partOf[a], partOf[b]];
    if (partA === partB) return false;
    if (placement.move(a, partB) + placement.move(b, partA) < -1e-9) return true;
    placement.move(a, partA);
    placement.move(b, partB);
    return false;
  };

  for (const group of order) moveToBest(group);
  for (const part of open) {
    const spare = groupsIn[part] === 0 ? order.find((group) => groupsIn[partOf[group]] > 1) : undefined;
    if (spare !== undefined) placement.move(spare, part);
  }
  // Trying a swap costs as much as the two groups have cells, so there are fewer swaps of larger groups.
  const swaps = Math.min(
    SWAPS_PER_PASS,
    order.length ** 2,
    (100 * SWAPS_PER_PASS * order.length) / cells.sizes.length,
  );
  const pick = () => Math.floor(draw() * order.length);
  for (let pass = 0, improved = true; improved && pass < MAX_PASSES; pass++) {
    improved = false;
    for (const group of order) if (groupsIn[partOf[group]] > 1 && moveToBest(group)) improved = true;
    for (let swap = 0; swap < swaps; swap++) if (swapIfBetter(pick(), pick())) improved = true;
  }
  return { partOf, counts: placement.counts };
}
