// For tooling/oracle/audio_corpus.py. Prints a line of JSON for each file, then its float32 samples, channel by channel.
import { join } from "node:path";
import { AudioError, frameCount } from "../src/index.ts";
import { listAudioFiles, openAudio, readAudio } from "../src/node.ts";

const [folder, every = "1"] = process.argv.slice(2);
const print = (data: string | Uint8Array) => new Promise((done) => process.stdout.write(data, done));

for (const file of (await listAudioFiles(folder)).filter((_, index) => index % Number(every) === 0)) {
  try {
    const reader = await openAudio(join(folder, file));
    await reader.close();
    const audio = await readAudio(join(folder, file), { onWarning: console.warn });
    const { sampleRate, channels } = audio;
    const frames = frameCount(audio);
    if ((reader.frames ?? frames) !== frames)
      console.warn(`${file}: ${reader.frames} frames stated, ${frames} read`);
    await print(
      `${JSON.stringify({ file, encoding: reader.encoding, sampleRate, channels: channels.length, frames })}\n`,
    );
    for (const samples of channels)
      await print(new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength));
  } catch (error) {
    if (!(error instanceof AudioError)) throw error;
    await print(`${JSON.stringify({ file, error: error.message })}\n`);
  }
}
