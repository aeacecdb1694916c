// Lays out the classifier's training data, one folder for each label. README.md has the commands.
import { copyFile, mkdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { listAudioFiles, writeAudio } from "@melisma/audio/node";
import { Random } from "@melisma/tensor";

/** Their licence, Sampling+, does not allow this use. */
const LEFT_OUT = /^(1-40730-A|2-96460-A)\./;
const SAMPLE_RATE = 16_000;
const BACKGROUND_CLIPS = 40;

/** Five seconds of a quiet room: faint hiss, rumble and perhaps mains hum, between −85 and −50 dBFS. */
function quietRoom(random: Random): Float32Array {
  const smoothing = 1 - 10 ** (-2.5 * random.next());
  const [hiss, hum] = [0.3 * random.next() ** 2, random.next() < 0.3 ? 0.3 * random.next() : 0];
  const mainsStep = (2 * Math.PI * (random.next() < 0.5 ? 50 : 60)) / SAMPLE_RATE;
  const white = () => Math.sqrt(12) * (random.next() - 0.5);
  let rumble = 0;
  const samples = Float32Array.from({ length: 5 * SAMPLE_RATE }, (_, i) => {
    rumble = smoothing * rumble + Math.sqrt(1 - smoothing ** 2) * white();
    return rumble + hiss * white() + hum * (Math.sin(mainsStep * i) + 0.5 * Math.sin(3 * mainsStep * i));
  });
  const level = 10 ** ((-85 + 35 * random.next()) / 20);
  return samples.map((sample) => level * sample);
}

const [source, target, folds = "1234"] = process.argv.slice(2);
if (!target) throw new Error("Usage: prepare.ts ESC10_FOLDER NEW_FOLDER [FOLDS, such as 123]");

for (const file of await listAudioFiles(source)) {
  const name = basename(file);
  if (LEFT_OUT.test(name) || !folds.includes(name[0])) continue;
  // The published folders are named like "001 - Dog bark".
  const label = dirname(file)
    .replace(/^\d+ - /, "")
    .toLowerCase();
  await mkdir(join(target, label), { recursive: true });
  await copyFile(join(source, file), join(target, label, name));
}

const random = new Random(0);
for (let index = 0; index < BACKGROUND_CLIPS; index++) {
  const samples = index < 3 ? new Float32Array(5 * SAMPLE_RATE) : quietRoom(random);
  const path = join(target, "background", `quiet-${index}.wav`);
  await writeAudio(path, { sampleRate: SAMPLE_RATE, channels: [samples] }, { bits: 24 });
}
