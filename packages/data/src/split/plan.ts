import { RowDealer } from "./dealer.ts";
import { placeGroups } from "./groups.ts";
import { type KeyHash, PairCounter } from "./keys.ts";
import type { Draw } from "./shares.ts";

/** Decides the part of each row, on a second pass over rows that a {@link Census} has counted. */
export interface Plan {
  /** What decides a row's part: the number of its group if there are groups, else of its stratum. -1 if unknown. */
  ticketOf(stratum: KeyHash, group?: KeyHash): number;
  /** The part of the next row with that ticket, or -1 if there are more such rows than were counted. */
  partOf(ticket: number): number;
  /** The rows that a stratum gives to each part. */
  countsOf(stratum: number): number[];
}

/** Counts rows by stratum and group. Memory grows with the number of those, not of rows. */
export class Census {
  readonly strata: PairCounter = new PairCounter();
  readonly groups: PairCounter = new PairCounter();
  readonly #cells = new PairCounter();

  /** Returns the number of the row's stratum. */
  count(stratum: KeyHash, group?: KeyHash): number {
    const number = this.strata.count(stratum.low, stratum.high);
    if (group) this.#cells.count(this.groups.count(group.low, group.high), number);
    return number;
  }

  plan(shares: readonly number[], draw: Draw): Plan {
    const { strata, groups } = this;
    const ticketOf = (stratum: KeyHash, group?: KeyHash) =>
      group ? groups.find(group.low, group.high) : strata.find(stratum.low, stratum.high);
    if (groups.size === 0) {
      const dealer = new RowDealer(strata.counts.view(), shares, draw);
      return {
        ticketOf,
        partOf: (ticket) => dealer.deal(ticket),
        countsOf: (stratum) => dealer.countsOf(stratum),
      };
    }
    const { firsts, seconds, counts: sizes } = this.#cells;
    const cells = {
      groupCount: groups.size,
      groups: firsts.view(),
      strata: seconds.view(),
      sizes: sizes.view(),
    };
    const { partOf, counts } = placeGroups(cells, strata.counts.view(), shares, draw);
    return {
      ticketOf,
      partOf: (ticket) => partOf[ticket],
      countsOf: (stratum) => [...counts.subarray(stratum * shares.length, (stratum + 1) * shares.length)],
    };
  }
}
