import { expect, test } from "vitest";
import { sandbox, tones } from "./sandbox.ts";

const speaker = (name, hz) => ({
  [`${name}/metadata.csv`]: "one|Ah.\nmissing|Oh.\n",
  [`${name}/wavs/one.wav`]: tones([hz]),
});

test("trains a voice on a folder for each speaker, and fine-tunes it", async () => {
  const { run, list } = sandbox({ ...speaker("ana", 220), ...speaker("ben", 110) });
  const trained = await run(
    "train voice ana ben --female ana -o both.safetensors --steps 2 --threads 1 --json",
  );
  expect(trained.stderr).toMatch(/line 2 of .*metadata.csv: no audio file is named "missing"/);
  expect(trained.json()).toMatchObject({
    steps: 2,
    speakers: [
      { id: "ana", gender: "female", pitchHz: 220, recordings: 1 },
      { id: "ben", pitchHz: 110 },
    ],
  });
  expect(list("both.training")).toEqual(expect.arrayContaining(["alignment.png", "checkpoint.safetensors"]));

  const tuned = await run(
    "train voice ben --from both.safetensors -o ben.safetensors --steps 1 --threads 1 --json",
  );
  expect(tuned.json().speakers).toMatchObject([{ id: "ben" }]);

  const over = await run("train voice ben --from both.safetensors -o both.safetensors");
  expect(over).toMatchObject({ code: 2, stderr: expect.stringMatching(/never overwritten/) });
}, 240_000);
