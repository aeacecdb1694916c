import { once } from "node:events";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { encodeWav } from "@melisma/audio";
import { expect, test } from "vitest";
import { sandbox, tones } from "./sandbox.ts";

const fixture = (name) =>
  fileURLToPath(new URL(`../../../packages/audiogen/test/fixtures/${name}`, import.meta.url));
const line = (text, model, ...more) => [
  "generate",
  ...text.split(" "),
  "--model",
  fixture(model),
  "--threads",
  "1",
  ...more,
];

test("writes several takes, and a reported seed repeats its take, from another layout of the model too", async () => {
  const { run, list, audio } = sandbox();
  const takes = (await run(line("soft rain -o takes --count 2 --duration 0.33 --json", "stereo"))).json();
  expect(list("takes")).toEqual(["0001.wav", "0002.wav"]);
  expect(takes[1]).toMatchObject({ sampleRate: 8000, channels: 2, frames: 2640 });
  const parts = ["--text-encoder", fixture("t5"), "--codec", fixture("encodec")];
  const again = await run(
    line(`soft rain -o again.wav --duration 0.33 --seed ${takes[1].seed}`, "audiocraft-stereo", ...parts),
  );
  expect(again.stderr).toBe(`Wrote again.wav, with the seed ${takes[1].seed}\n`);
  expect(await audio("again.wav")).toEqual(await audio("takes/0002.wav"));
  expect(await audio("again.wav")).not.toEqual(await audio("takes/0001.wav"));
});

test("continues through ONNX graphs and inpaints, keeping the recording's own samples", async () => {
  const { run, audio } = sandbox({
    "in.wav": encodeWav(tones([300, 500], { sampleRate: 11_025 }), { bits: 24 }),
  });
  const [input] = (await audio("in.wav")).channels;
  await run(
    line("--continue in.wav --duration 0.2 -o longer.wav", "onnx-mono", "--codec", fixture("encodec")),
  );
  const [longer] = (await audio("longer.wav")).channels;
  expect(longer).toHaveLength(8000 + 2205);
  expect(longer.subarray(0, 8000)).toEqual(input);

  await run(line("rain --inpaint in.wav --span 0.2-0:00.4 -o mended.wav", "mono"));
  const [mended] = (await audio("mended.wav")).channels;
  expect([mended.subarray(0, 2205), mended.subarray(4410)]).toEqual([
    input.subarray(0, 2205),
    input.subarray(4410),
  ]);
  expect(mended.subarray(3000, 3100)).not.toEqual(input.subarray(3000, 3100));
});

test.each([
  ["--inpaint in.wav --span 0.2-9 -o out.wav", /past the end of in.wav, at 0.5 s/],
  ["--continue in.wav -o in.wav", /never overwritten/],
  ["--continue in.wav -o out.wav", /no EnCodec encoder.*--codec/],
])("generate %s is bad usage", async (text, message) => {
  const { run, list } = sandbox({ "in.wav": tones([300]) });
  expect(await run(line(text, "onnx-mono"))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
  expect(list()).toEqual(["in.wav"]);
});

test("an output that cannot be written is refused before the model is read", async () => {
  expect(await sandbox({ file: "" }).run(line("rain -o file/out.wav", "missing"))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/file\/out.wav: part of the path is a file/),
  });
});

test("Ctrl-C keeps the finished takes, and nothing else", async () => {
  const { start, path, list } = sandbox();
  const child = start(line("rain -o takes --count 9999 --duration 0.5", "mono"));
  await expect.poll(() => existsSync(path("takes/0001.wav")), { timeout: 60_000 }).toBe(true);
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([null, "SIGINT"]);
  expect(list("takes").filter((name) => !/^\d+\.wav$/.test(name))).toEqual([]);
});
