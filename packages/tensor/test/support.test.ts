import { expect, test, vi } from "vitest";
import { checkCount, takeTurn } from "../src/support/index.ts";

test("loops that are each too short to pause still let an abort arrive", async () => {
  let now = Date.now();
  using _clock = vi.spyOn(Date, "now").mockImplementation(() => now++);
  const stop = new AbortController();
  setImmediate(() => stop.abort(new Error("stopped")));
  const shortLoop = async () => {
    for (let step = 0; step < 3; step++) await takeTurn(stop.signal);
  };
  const manyLoops = async () => {
    for (let loop = 0; loop < 100; loop++) await shortLoop();
  };
  await expect(manyLoops()).rejects.toThrow("stopped");
});

test("every long step is followed by a turn", async () => {
  let now = Date.now();
  using _clock = vi.spyOn(Date, "now").mockImplementation(() => now);
  await takeTurn();
  for (let step = 0; step < 3; step++) {
    const turn = vi.fn();
    setImmediate(turn);
    now += 1000;
    await takeTurn();
    expect(turn).toHaveBeenCalled();
  }
});

test.each([
  ["3", 'a number from 1 to 4, but got "3"'],
  [Number.NaN, "but got NaN"],
  [5, "but got 5"],
  [1.5, "a whole number, but got 1.5"],
])("a count of %s is refused", (value, message) => {
  expect(() => checkCount("size", value, 1, 4)).toThrow(message);
});
