// Synthetic inputs of any size for the scaling suite. Each function returns the path that it was given.
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { createWavWriter } from "@melisma/audio/node";
import { Random } from "@melisma/tensor";

const SENTENCE = "On June 3rd the keeper paid $4.50 for oil, and lit the lamp at 7:15.";

/** A buzz that swells and fades twice a second, over faint noise. */
export async function recording(
  path: string,
  seconds: number,
  sampleRate = 16_000,
  hz = 150,
): Promise<string> {
  const random = new Random(hz);
  const second = new Float32Array(sampleRate).map((_, i) => {
    const time = i / sampleRate;
    return 0.4 * Math.sin(2 * Math.PI * time) ** 2 * (((time * hz) % 1) - 0.5) + 0.01 * (random.next() - 0.5);
  });
  const writer = await createWavWriter(path, { sampleRate, channelCount: 1 });
  for (let done = 0; done < seconds; done++) await writer.write({ sampleRate, channels: [second] });
  await writer.finish();
  return path;
}

/** Two-second clips, in a folder for each of two labels. */
export async function clips(folder: string, count: number): Promise<string> {
  for (let i = 0; i < count; i++) {
    const [label, hz] = i % 2 ? ["buzz", 100 + (i % 50)] : ["whine", 900 + (i % 50)];
    await recording(join(folder, label, `${i}.wav`), 2, 16_000, hz);
  }
  return folder;
}

/** Transcribed recordings in LJSpeech's layout. */
export async function speaker(folder: string, count: number): Promise<string> {
  await mkdir(folder, { recursive: true });
  const ids = Array.from({ length: count }, (_, i) => `line${i}`);
  for (const id of ids) await recording(join(folder, "wavs", `${id}.wav`), 3, 22_050);
  await writeFile(join(folder, "metadata.csv"), ids.map((id) => `${id}|Ah, oh, ah, oh, ah, oh.\n`).join(""));
  return folder;
}

export async function prose(path: string, sentences: number): Promise<string> {
  await writeFile(path, `${SENTENCE} `.repeat(sentences));
  return path;
}

export async function table(path: string, rows: number): Promise<string> {
  const lines = Array.from({ length: rows }, (_, i) => `${i}.wav,species${i % 17},site${i % 13}\n`);
  await writeFile(path, `file,species,site\n${lines.join("")}`);
  return path;
}
