import { appendFileSync, cpSync, renameSync, rmSync, utimesSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Tally } from "../src/progress.ts";
import { copier, storage } from "./storage.ts";

describe("a rerun", () => {
  it("does a file again if its input or output changed or went", async () => {
    const box = storage({ a: "1", b: "2", c: "3", d: "4", e: "5" });
    await box.run();
    box.write("in/a", "longer");
    utimesSync(box.path("in/b"), 1000, 1000);
    rmSync(box.path("out/c"));
    utimesSync(box.path("out/d"), 1000, 1000);
    expect(await box.skipped()).toEqual([false, false, false, false, true]);
    expect(await box.run()).toEqual(Array(5).fill({ audioSeconds: 1, result: "copied", skipped: true }));
    expect(await box.skipped({ force: true })).toEqual(Array(5).fill(false));
  });

  it("goes by the options and by the model's content, not their order or its name", async () => {
    const box = storage({ a: "1" });
    const skips = async (options, model) =>
      (await box.skipped({ options, files: { model: box.path(model) } }))[0];
    box.write("m1", "weights");
    box.write("m2", "weights");
    await skips({ x: 1, y: 2 }, "m1");
    expect(await skips({ y: 2, x: 1, z: undefined }, "m2")).toBe(true);
    expect(await skips({ x: 1, y: 3 }, "m2")).toBe(false);
    expect(await skips({ x: 1, y: 2 }, "m2")).toBe(false);
    box.write("m2", "Weights");
    expect(await skips({ x: 1, y: 2 }, "m2")).toBe(false);
  });

  it("follows storage that has moved", async () => {
    const [box, moved] = [storage({ a: "1" }), storage({ a: "1" })];
    await box.run();
    rmSync(moved.path("in"), { recursive: true });
    for (const name of ["in", "out"]) renameSync(box.path(name), moved.path(name));
    expect(await moved.skipped()).toEqual([true]);
  });

  it("gets past a torn line, and drops entries that no longer count", async () => {
    const box = storage({ a: "1", b: "2" });
    await box.run({}, box.items.slice(0, 1));
    appendFileSync(box.path("out/.record"), `${box.read("out/.record").repeat(200)}null\n{"version":1,"inp`);
    expect(await box.skipped()).toEqual([true, false]);
    expect(box.read("out/.record").split("\n")).toHaveLength(3);
    appendFileSync(box.path("out/.record"), '{"version":1,"inp');
    await box.run({ options: { x: 1 } });
    expect(await box.skipped({ options: { x: 1 } })).toEqual([true, true]);
  });

  it("reads the first release's record, and refuses a later one without touching it", async () => {
    const box = storage({ a: "1" });
    box.write("out/a", "1");
    box.write("model", "weights");
    for (const name of ["in/a", "out/a"]) utimesSync(box.path(name), 1e9, 1e9);
    cpSync(new URL("fixtures/record-1.jsonl", import.meta.url), box.path("out/.record"));
    expect(await box.run({ options: { x: 1 }, files: { model: box.path("model") } })).toEqual([
      { audioSeconds: 2.5, result: "stored", skipped: true },
    ]);
    box.write("out/.record", '{"version":2}\n');
    await expect(box.run()).rejects.toThrow(/format 2.*upgrade/);
    expect([box.list(), box.read("out/.record")]).toEqual([[".record", "a"], '{"version":2}\n']);
  });
});

describe("two runs at once", () => {
  it("of one batch: the earlier stops, and cannot replace the later's output", async () => {
    const box = storage({ a: "old", b: "old" });
    const overtaken = copier(async () => {
      box.write("in/a", "new");
      await box.run();
    });
    await expect(box.run({ runner: overtaken })).rejects.toThrow(/taken over/);
    expect([box.list(), box.read("out/a")]).toEqual([[".record", "a", "b"], "new"]);
    expect(await box.skipped()).toEqual([true, true]);
  });

  it("of different inputs share an output folder", async () => {
    const box = storage({ "north/a": "1", "south/b": "2" });
    const runner = copier(async () => void (await box.run({}, box.items.slice(1))));
    expect(await box.run({ runner }, box.items.slice(0, 1))).toMatchObject([{ skipped: false }]);
    expect(await box.skipped()).toEqual([true, true]);
  });
});

it("hands over no more jobs than the runner asks for, and keeps outcomes in the items' order", async () => {
  const items = Array.from({ length: 200 }, (_, index) => ({ input: `/absent/${index}` }));
  let [running, most] = [0, 0];
  async function run({ input }) {
    most = Math.max(most, ++running);
    await new Promise((resolve) => setTimeout(resolve, input.endsWith("0") ? 5 : 0));
    running--;
    return { audioSeconds: 1, result: input };
  }
  const outcomes = await storage().run({ runner: { capacity: 5, run } }, items);
  expect(outcomes.map(({ result }) => result)).toEqual(items.map(({ input }) => input));
  expect(most).toBeLessThanOrEqual(5);
});

it("estimates the time left from this run's pace, not from skipped files or the wait for a worker", () => {
  const tally = new Tally();
  for (let file = 0; file < 10; file++) tally.expect(1e6);
  for (let file = 0; file < 5; file++) tally.finish(1e6, 3600, "skipped");
  expect(tally.report(0)).toMatchObject({ fraction: 0.5, secondsLeft: undefined });
  for (const seconds of [100, 110]) {
    tally.finish(1e6, 3600, "done");
    tally.report(seconds);
  }
  expect(tally.report(110)).toMatchObject({
    finished: 7,
    audioSeconds: 25_200,
    secondsLeft: expect.closeTo(30),
  });
});
