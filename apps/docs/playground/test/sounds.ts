import assert from "node:assert/strict";
import type { Audio } from "@melisma/audio";
import { assertSamples, between, levelDb } from "./signals.ts";
import type { Visit } from "./visit.ts";

async function ask(visit: Visit, prompt: string, seed: string, ending: RegExp): Promise<void> {
  await visit.control("textbox", "Seed").fill(seed);
  await visit.control("textbox", "Description").fill(prompt);
  await visit.page.keyboard.press("Enter");
  await visit.ends(ending);
}

async function make(visit: Visit, prompt: string, seed: string): Promise<Audio & { name: string }> {
  await ask(visit, prompt, seed, /^Made /);
  return visit.downloadAudio();
}

export async function sounds(visit: Visit): Promise<void> {
  const namesIn = (group: string) => visit.control("group", group).getByRole("button").allInnerTexts();
  await visit.open("sounds");
  await ask(visit, " ", "", /no description/);
  await ask(visit, "rain", "1.5", /seed must be a whole number.*"1\.5"/);
  await ask(visit, "<b>a submarine", "", /does not know that sound/);
  const known = await namesIn("Known sounds");
  assert.deepEqual(
    (await namesIn("Suggestions")).filter((sound) => !known.includes(sound)),
    [],
  );
  await visit.inspect("sounds-unknown");

  await visit.control("slider", "Duration").fill("2");
  await visit.control("group", "Known sounds").getByRole("button", { name: "rain", exact: true }).click();
  await visit.ends(/^Made 2\.0 s .* with seed \d+\.$/);
  const rain = await visit.downloadAudio();
  assert.equal(rain.channels[0].length, 2 * rain.sampleRate);
  between(levelDb(rain), -55, -5, "The rain's level");
  assertSamples((await visit.played())[0].samples, rain.channels[0], 0, "what was played");
  const seed = rain.name.match(/^rain-(\d+)\.wav$/)?.[1] ?? assert.fail(`${rain.name} has no seed.`);

  await visit.control("radio", "cpu").check();
  await visit.control("slider", "Duration").fill("30");
  await visit.press("Generate");
  await visit.control("progressbar", "Making the sound").waitFor();
  await visit.press("Cancel");
  await visit.ends(/^Cancelled/);
  await visit.control("radio", "wasm").check();
  await visit.control("slider", "Duration").fill("2");
  assert.deepEqual((await make(visit, "rain", seed)).channels, rain.channels);
  assert.notDeepEqual((await make(visit, "rain", `${seed}1`)).channels, rain.channels);
  assert.notDeepEqual((await make(visit, "a purple dog barking", seed)).channels, rain.channels);
  await visit.page.getByText("These words had no effect: purple").waitFor();
  await visit.inspect("sounds");
}
