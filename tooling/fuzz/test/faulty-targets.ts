// Parsers with one fault each.
import { ensureFinite } from "../src/target.ts";

const faults = [
  () => {},
  () => {
    throw new Error("The file is damaged; copy it again.");
  },
  (input) => new DataView(input.buffer).getUint32(1e6),
  () => new Float32Array(2 ** 28),
  () => ensureFinite([0, Number.NaN], "the audio"),
  () => {
    for (const kept = []; ; ) kept.push(new Array(1e5).fill(kept));
  },
  () => {},
  () => {
    for (;;);
  },
];
let made = 0;

export const targets = {
  // A worker that replaces a dead one counts on from its own first case.
  assorted: {
    generate: () => Uint8Array.of(JSON.parse(process.argv[2]).spans[0].first + made++),
    run: (input) => faults[input[0]](input),
  },
  quadratic: {
    generate(dice) {
      dice.hasRun = true;
      return new Uint8Array(dice.scale);
    },
    // Spends processor time by the clock, so that the machine's speed does not matter.
    run({ length }) {
      for (const start = process.cpuUsage(); process.cpuUsage(start).user < 70_000 * length ** 2; )
        new Float64Array(20_000).map(Math.random).sort();
    },
  },
};
