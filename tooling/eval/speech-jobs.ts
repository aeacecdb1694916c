// usage: speech-jobs.ts JOBS.json. Does many small jobs with the bundled voice in one process.
import { readFile } from "node:fs/promises";
import { readAudio, writeAudio } from "../../packages/audio/src/node.ts";
import { nodeNative } from "../../packages/backends/node-native/src/index.ts";
import { voice } from "../../packages/models/voice/src/index.ts";
import { type SpeechOptions, Tacotron2Model } from "../../packages/tts/src/index.ts";

type Job = { embed: string } | { text: string; output: string; clone?: string; options?: SpeechOptions };

using tts = await Tacotron2Model.load(voice, { backend: nodeNative({ threads: 1 }) });

/** Gives an embedding, or the id of the voice that a clone started from. */
async function perform(job: Job): Promise<number[] | string | undefined> {
  if ("embed" in job) return [...(await tts.extractSpeakerEmbedding(await readAudio(job.embed)))];
  const clonedVoice = job.clone ? await tts.cloneVoice(await readAudio(job.clone), job.options) : undefined;
  await writeAudio(job.output, await tts.synthesize(job.text, { ...job.options, clonedVoice }));
  return clonedVoice?.voiceId;
}

const results: unknown[] = [];
for (const job of JSON.parse(await readFile(process.argv[2], "utf8"))) results.push(await perform(job));
console.log(JSON.stringify(results));
