import { KeyHash } from "./keys.ts";
import { Census } from "./plan.ts";
import { seededDraw, shuffledIndices, toShares } from "./shares.ts";

type Category = string | number | boolean;

export interface StratifiedSplitOptions<Item> {
  /** An item's category, or several: each combination is a stratum. */
  readonly by: (item: Item) => Category | readonly Category[];
  /** One for each part. Only their ratios count. */
  readonly proportions: readonly number[];
  /** Items of one group go to the same part. Strata are then as even as whole groups allow. */
  readonly group?: (item: Item) => Category;
  /** Default: 0. */
  readonly seed?: number;
}

/**
 * Splits items at random so that each stratum is within one item of its share in every part. Items keep their order.
 *
 * @example
 * const [train, test] = stratifiedSplit(clips, { by: (clip) => clip.label, proportions: [0.8, 0.2] });
 */
export function stratifiedSplit<Item>(
  items: readonly Item[],
  options: StratifiedSplitOptions<Item>,
): Item[][] {
  const shares = toShares(options.proportions);
  const draw = seededDraw(options.seed ?? 0);
  const keys = items.map((item): [KeyHash, KeyHash | undefined] => {
    const stratum = new KeyHash().reset();
    for (const category of [options.by(item)].flat()) stratum.addText(String(category));
    return [stratum, options.group && new KeyHash().reset().addText(String(options.group(item)))];
  });
  const census = new Census();
  for (const key of keys) census.count(...key);
  const plan = census.plan(shares, draw);

  const partOf = new Int8Array(items.length);
  for (const index of shuffledIndices(items.length, draw))
    partOf[index] = plan.partOf(plan.ticketOf(...keys[index]));
  return shares.map((_, part) => items.filter((_, index) => partOf[index] === part));
}
