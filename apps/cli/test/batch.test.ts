import { readFileSync, rmSync } from "node:fs";
import { expect, it } from "vitest";
import { checkDetectSettings } from "../src/batch/detect-task.ts";
import { checkEnhanceSettings } from "../src/batch/enhance-task.ts";
import { describeProgress } from "../src/batch/progress.ts";
import { sandbox, tones } from "./sandbox.ts";

const fixture = (name) => readFileSync(new URL(`../../../packages/${name}`, import.meta.url));

it("enhances a folder as it does a file, and then only what is missing", async () => {
  const box = sandbox({ "in/a.wav": tones([440]), "in/b.wav": tones([880]) });
  const noise = box.read("in/b.wav");
  const skipped = async () =>
    (await box.run("enhance in -o out --noise - --json", noise)).json().map((each) => each.skipped);
  expect(await skipped()).toEqual([false, false]);
  rmSync(box.path("out/b.wav"));
  expect(await skipped()).toEqual([true, false]);
  expect((await box.run("enhance in/a.wav -o - --noise in/b.wav")).bytes).toEqual(box.read("out/a.wav"));
});

it("detects on threads what it detects without them", async () => {
  // Too large for the command's own thread, and quick as nearly all of it is channels.
  const large = tones(Array(32).fill(100), { sampleRate: 1000, frames: 132_000 });
  const model = fixture("detect/test/fixtures/stored/detector-1.safetensors");
  const box = sandbox({ "in/a.wav": large, "in/b.wav": tones([150]), model });
  const options = "--model model --threshold 0.000001 --format raven";
  expect((await box.run(`detect in -o out ${options}`)).code).toBe(0);
  const { stdout } = await box.run(`detect in/a.wav -o - ${options} --threads 1`);
  expect(stdout).toMatch(/\n1\tSpectrogram/);
  expect(box.read("out/a.selections.txt").toString()).toBe(stdout);
}, 240_000);

it.each([
  ["worker --queue redis://:hush/hush@host.invalid", /URL must be/],
  ["worker --queue x --quue=redis://:hush@host.invalid", /unknown option/],
  ["detect - -o a.csv --queue x", /name files/],
])("takes `%s` for bad usage, and shows no password", async (line, complaint) => {
  const { code, stderr } = await sandbox().run(line);
  expect([code, stderr.includes("hush"), stderr]).toEqual([2, false, expect.stringMatching(complaint)]);
});

it("accepts the options of the first release's jobs, and no others", () => {
  const stored = (task) => JSON.parse(fixture(`batch/test/fixtures/${task}-job-1.json`).toString()).options;
  expect(checkEnhanceSettings(stored("enhance"))).toMatchObject({ method: "wiener" });
  expect(checkDetectSettings(stored("detect"))).toMatchObject({ review: 2 });
  for (const options of [{ method: "constructor" }, { backend: "./code.js" }, { noise: "/a.wav" }])
    expect(() => checkEnhanceSettings(options)).toThrow(/does not accept/);
});

it("describes progress in files, hours of audio and time left", () => {
  const progress = { files: 1000, finished: 412, failed: 3, audioSeconds: 247_320, secondsLeft: 840 };
  expect(describeProgress(progress)).toBe("412/1000 files (3 failed), 68.7 h of audio, 14 min left");
});
