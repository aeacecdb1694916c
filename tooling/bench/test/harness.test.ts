import { expect, test } from "vitest";
import { Bench } from "../src/bench.ts";
import { peakMegabytes } from "../src/memory.ts";
import { formatTable, withSection } from "../src/report.ts";
import { timeInTurns } from "../src/timing.ts";

test("contenders take turns, and quick work is repeated but reported per call", async () => {
  const order = [];
  const timer = (name, milliseconds) => async (calls) => {
    order.push(name);
    return calls * milliseconds;
  };
  const times = await timeInTurns([timer("a", 0.5), timer("b", 100)], { rounds: 2, statistic: "best" });
  expect(times).toEqual([0.5, 100]);
  expect(order.slice(-4)).toEqual(["a", "b", "a", "b"]);
});

test.each([
  ["best", 100],
  ["median", 200],
])("the %s turn leaves out the warm-up", async (statistic, expected) => {
  const times = [50, 50, 900, 100, 200];
  expect(await timeInTurns([async () => times.shift()], { rounds: 3, statistic })).toEqual([expected]);
});

test("a missed bar is shown as missed", () => {
  const bench = new Bench({ rounds: 1, statistic: "best", clock: "wall" });
  bench.record({ name: "small", value: 90, unit: "MB", atMost: 250 });
  bench.record({ name: "slow", value: 3, unit: "GFLOPS", atLeast: 4 });
  expect(formatTable(bench.rows).split("\n").slice(2)).toEqual([
    "| small | 90 MB |  |  | ≤ 250 MB | met |",
    "| slow | 3 GFLOPS |  |  | ≥ 4 GFLOPS | **missed** |",
  ]);
});

test("rewriting a section leaves the others alone", () => {
  const page = (first) => withSection(withSection("# Title\n", "fft", first), "fft-large", "other");
  expect(withSection(page("old"), "fft", "new")).toBe(page("new"));
});

test("peak memory is the child's own, and a failed child is an error", async () => {
  const idle = await peakMegabytes(["--eval", ""]);
  const busy = await peakMegabytes(["--eval", "Buffer.alloc(100e6, 1)"]);
  expect(busy - idle).toBeGreaterThan(80);
  expect(busy - idle).toBeLessThan(130);
  await expect(peakMegabytes(["--eval", "process.exit(3)"])).rejects.toThrow("exit code 3");
});
