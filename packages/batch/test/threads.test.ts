import { afterAll, expect, it } from "vitest";
import { ThreadPool } from "../src/node.ts";
import { script, storage } from "./storage.ts";

const runner = new ThreadPool(script, { threads: 2 });
afterAll(() => runner[Symbol.asyncDispose]());

it("lets a failure and a crash cost only their own files, and leaves no part of those", async () => {
  const box = storage({ a: "one", b: "fail", c: "crash", "deep/d": "warn", e: "five" });
  box.write("out/b", "old");
  box.write("model", "?");
  const warnings = [];
  const settings = { options: { suffix: "!" }, files: { model: box.path("model") } };
  const outcomes = await box.run({ ...settings, runner, onWarning: (text) => warnings.push(text) });
  expect(outcomes.map(({ error }) => error)).toEqual([
    undefined,
    `Cannot write ${box.path("out/b")} from ${box.path("in/b")}.`,
    "the thread that worked on it crashed (exit code 7).",
    undefined,
    undefined,
  ]);
  expect(box.list()).toEqual([".record", "a", "b", "deep", "deep/d", "e"]);
  expect(["a", "b", "e"].map((name) => box.read(`out/${name}`))).toEqual(["ONE!?", "old", "FIVE!?"]);
  expect(warnings).toEqual([`${box.path("in/deep/d")} is odd`]);
});

it("works on other files beside a long one, reports its progress, and stops when told", async () => {
  const box = storage({ a: "endless", b: "two", c: "three" });
  const controller = new AbortController();
  const onProgress = ({ finished, audioSeconds }) => {
    if (finished === 2 && audioSeconds === 150) controller.abort(new Error("enough"));
  };
  await expect(box.run({ runner, signal: controller.signal, onProgress })).rejects.toThrow("enough");
  expect(box.list()).toEqual([".record", "b", "c"]);
  expect(await box.skipped()).toEqual([false, true, true]);
});

it("moves from the stand-in to threads when a file is large", async () => {
  const box = storage({ small: "a", large: "a".repeat(2 ** 23 + 1) });
  const standIn = { run: async () => ({ audioSeconds: 1, result: 0 }) };
  await using pool = new ThreadPool(script, { threads: 1, standIn });
  const threadOf = async ({ input }) => (await box.run({ runner: pool }, [{ input }]))[0].result;
  expect(await threadOf(box.items[0])).toBe(0);
  expect(await threadOf(box.items[1])).toBeGreaterThan(0);
});

it("ends the batch if no thread can start", async () => {
  await using broken = new ThreadPool(new URL("absent.js", import.meta.url));
  await expect(storage({ a: "", b: "" }).run({ runner: broken })).rejects.toThrow(/thread does not start/);
});
