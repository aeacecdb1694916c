import { expect, test } from "vitest";
import { sandbox, tones } from "./sandbox.ts";

const quick = "--steps 1 --batch-frames 64 --threads 1 --json";

test("trains on folder names, and fine-tunes on a table", async () => {
  const { run, list } = sandbox({
    "data/horn/1.wav": tones([220]),
    "data/horn/2.wav": "not audio",
    "data/whistle/1.wav": tones([2000]),
    "data/private/1.wav": tones([900]),
    "more/001.wav": tones([500]),
    "more/captions.csv": "file,caption\n001,a kettle\n002,lost\n",
  });
  const trained = await run(`train sounds data --exclude private --size tiny -o a.safetensors ${quick}`);
  expect(trained.json()).toMatchObject({
    steps: 1,
    recordings: 2,
    sounds: ["horn", "whistle"],
    warnings: [expect.stringMatching(/Skipped .*2\.wav/)],
  });
  expect(list("a.training")).toEqual(["checkpoint.safetensors", "latest.safetensors", "loss.svg"]);

  const tuned = await run(`train sounds more --from a.safetensors -o b.safetensors ${quick}`);
  expect(tuned.json()).toMatchObject({
    sounds: ["horn", "whistle", "a kettle"],
    warnings: [expect.stringMatching(/name no file.*"002"/)],
  });
}, 240_000);

test("an exclusion that names no file stops the run", async () => {
  const { run } = sandbox({ "data/horn.wav": tones([220]) });
  expect(await run(`train sounds data --exclude hron -o a.safetensors ${quick}`)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/"hron" is to be left out, but names no file/),
  });
}, 120_000);
