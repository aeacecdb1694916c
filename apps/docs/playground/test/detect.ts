import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { soundClassifier } from "@melisma/model-sound-classifier";
import { imitationScene } from "../worker/example-scene.ts";
import { assertSamples, between, silentWav } from "./signals.ts";
import type { Visit } from "./visit.ts";

async function table(visit: Visit): Promise<{ start: number; end: number; label: string; score: number }[]> {
  const [header, ...rows] = (await visit.download("Download CSV")).bytes.toString().trim().split(/\r?\n/);
  assert.equal(header, "file,start,end,label,score");
  return rows
    .map((row) => row.split(","))
    .map(([, start, end, label, score]) => ({ start: +start, end: +end, label, score: +score }));
}

export async function detect(visit: Visit): Promise<void> {
  await visit.open("detect");
  await visit.press("Make an example");
  await visit.ends(/^Listened to 52\.0 s/);
  const events = await table(visit);
  assert.deepEqual(
    events.map(({ label }) => label),
    ["clock tick", "helicopter", "sea waves", "clock tick"],
  );
  for (const [index, { start, end, label }] of events.entries()) {
    between((start + end) / 2 - 13 * index, 5, 8, `The middle of ${label}`);
  }
  assert.equal(await visit.control("button", /^Hear /).count(), events.length);
  assert.match((await visit.download("Download Raven")).bytes.toString(), /^Selection\tView/);

  await visit.control("slider", "Position").focus();
  for (const key of ["Tab", "ArrowRight", "Enter"]) await visit.page.keyboard.press(key);
  const [{ samples }] = await visit.played();
  const scene = imitationScene();
  assertSamples(
    samples,
    scene.channels[0],
    Math.round(events[3].start * scene.sampleRate),
    "the clock's second event",
  );
  await visit.inspect("detect");

  await visit.control("slider", "Threshold").fill("0.99");
  await visit.page.getByText(/^\s*[0-3] events?\s*$/).waitFor();
  assert.deepEqual(
    (await table(visit)).map(({ score }) => score),
    events.map(({ score }) => score).filter((score) => score >= 0.99),
  );

  await visit.give("Choose a model", "notes.txt", Buffer.from("These are words, not weights."));
  await visit.ends(/notes\.txt/);
  // The same weights under another label, which is of the same length so that the header's size holds.
  const renamed = (await readFile(soundClassifier, "latin1")).replace("helicopter", "<i>own</i>");
  await visit.give("Choose a model", "own.safetensors", Buffer.from(renamed, "latin1"));
  await visit.ends(/^Listened/);
  assert.deepEqual((await table(visit))[1], { ...events[1], label: "<i>own</i>" });
  await visit.control("cell", "<i>own</i>").waitFor();

  await visit.give("Choose a file", "=low.wav", silentWav(8, 2000));
  await visit.ends(/^Listened to 8\.0 s/);
  await visit.page.getByText(/holds nothing above 1000 Hz/).waitFor();
  await visit.page.getByText(/Nothing reaches this threshold/).waitFor();
  await visit.press("Play");
  assert.notDeepEqual(await visit.played(), []);
}
