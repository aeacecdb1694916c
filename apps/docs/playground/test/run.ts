// Uses the playground of a built site in Chromium, as a visitor would:
//   run.ts FOLDER [--base /melisma/] [--only speech,detect] [--screenshots FOLDER]
// CHROMIUM names the browser if it is not on the PATH.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { chromium } from "playwright-core";
import { benchmark } from "./benchmark.ts";
import { denoise } from "./denoise.ts";
import { detect } from "./detect.ts";
import { obstacles } from "./obstacles.ts";
import { serve } from "./serve.ts";
import { sounds } from "./sounds.ts";
import { speech } from "./speech.ts";
import { Visit } from "./visit.ts";

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    base: { type: "string", default: "/" },
    only: { type: "string" },
    screenshots: { type: "string" },
  },
});
assert.equal(positionals.length, 1, "Name the folder of the built site.");
assert(availableParallelism() > 1, "The tests of wasm threads need two processors.");

const SETTINGS = [
  {
    isolated: true,
    flags: ["--use-fake-ui-for-media-stream", "--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader"],
    stories: [speech, sounds, denoise, detect, benchmark],
  },
  { isolated: false, flags: ["--use-fake-ui-for-media-stream=deny", "--disable-gpu"], stories: [obstacles] },
];

const executablePath = process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim();
const known = SETTINGS.flatMap(({ stories }) => stories.map(({ name }) => name));
const wanted = values.only?.split(",") ?? known;
assert(
  wanted.every((name) => known.includes(name)),
  `--only takes some of ${known}.`,
);

for (const { isolated, flags, stories } of SETTINGS) {
  const chosen = stories.filter(({ name }) => wanted.includes(name));
  if (chosen.length === 0) continue;
  using site = await serve(positionals[0], values.base, isolated);
  await using browser = await chromium.launch({
    executablePath,
    args: ["--use-fake-device-for-media-stream", ...flags],
  });
  for (const story of chosen) {
    const started = performance.now();
    const visit = await Visit.begin(browser, site, values.screenshots);
    try {
      await story(visit);
      assert.equal(visit.problems.length, 0, "The page logged errors, or left the site.");
      console.log(`✓ Playground: ${story.name} (${Math.round((performance.now() - started) / 1000)} s)`);
    } catch (error) {
      console.error(`✗ Playground: ${story.name}`, visit.problems, error);
      process.exitCode = 1;
    }
    await visit.page.context().close();
  }
}
