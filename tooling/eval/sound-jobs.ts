// For sound_generation.py. usage: sound-jobs.ts JOBS.json [MODEL]
// Each job makes sound from a `prompt`, or passes the recording `input` through the codec. Sound is written to `output`
// if there is one. Prints each job's tokens, or null for a prompt that the model refused.
import { readFile } from "node:fs/promises";
import { readAudio, writeAudio } from "../../packages/audio/src/node.ts";
import { AudioGenModel, type Codes, UnknownPromptError } from "../../packages/audiogen/src/index.ts";
import { nodeNative } from "../../packages/backends/node-native/src/index.ts";
import { sounds } from "../../packages/models/sounds/src/index.ts";

type Job = { readonly output?: string } & (
  | { readonly prompt: string; readonly durationSeconds: number; readonly seed: number }
  | { readonly input: string; readonly skipSamples?: number }
);

const [listing, source = sounds] = process.argv.slice(2);
using model = await AudioGenModel.load(source, { backend: nodeNative({ threads: 1 }) });

async function codesOf(job: Job): Promise<Codes | undefined> {
  if ("input" in job) {
    const { sampleRate, channels } = await readAudio(job.input);
    return model.preprocessAudio({
      sampleRate,
      channels: channels.map((each) => each.subarray(job.skipSamples)),
    });
  }
  return model.predict(job.prompt, job).catch((error) => {
    if (error instanceof UnknownPromptError) return undefined;
    throw error;
  });
}

const results = [];
for (const job of JSON.parse(await readFile(listing, "utf8")) as Job[]) {
  const codes = await codesOf(job);
  const seed = "seed" in job ? job.seed : 0;
  if (codes && job.output) await writeAudio(job.output, await model.postprocessOutput(codes, { seed }));
  results.push(codes?.map((tokens) => [...tokens]) ?? null);
}
console.log(JSON.stringify(results));
