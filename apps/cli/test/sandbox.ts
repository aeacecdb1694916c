import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { buffer, text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { decodeAudio, encodeWav } from "@melisma/audio";
import { onTestFinished } from "vitest";

// `npm test` builds first, and tests what users run. A bare `vitest` runs the sources, which is slower.
const entry =
  process.env.npm_lifecycle_event === "test"
    ? [fileURLToPath(new URL("../bin/melisma.js", import.meta.url))]
    : [
        "--conditions=@melisma/source",
        `--import=${new URL("../../../node_modules/tsx/dist/loader.mjs", import.meta.url)}`,
        fileURLToPath(new URL("../src/bin.ts", import.meta.url)),
      ];

/** A folder with these files, removed after the test, in which to run the command as a process. */
export function sandbox(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "melisma-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content.channels ? encodeWav(content) : content);
  }

  /** `line` is an array of arguments, or a string to split at spaces. */
  function start(line, stdio = "pipe") {
    const args = Array.isArray(line) ? line : line.split(" ");
    const child = spawn(process.execPath, [...entry, ...args], { cwd: folder, stdio });
    child.stdin?.on("error", () => {});
    onTestFinished(() => void child.kill("SIGKILL"));
    return child;
  }

  async function run(line, input?) {
    const child = start(line);
    child.stdin.end(input);
    const [bytes, stderr, [code]] = await Promise.all([
      buffer(child.stdout),
      text(child.stderr),
      once(child, "close"),
    ]);
    return { code, stderr, bytes, stdout: bytes.toString(), json: () => JSON.parse(bytes.toString()) };
  }

  return {
    path,
    start,
    run,
    read: (name) => readFileSync(path(name)),
    audio: (name) => decodeAudio(readFileSync(path(name))),
    list: (name = ".") => readdirSync(path(name), { recursive: true }).sort(),
  };
}

/** One sine for each frequency given, a channel each. */
export function tones(frequencies, { sampleRate = 16_000, frames = 8000 } = {}) {
  const sine = (hz) =>
    Float32Array.from({ length: frames }, (_, i) => 0.4 * Math.sin((2 * Math.PI * hz * i) / sampleRate));
  return { sampleRate, channels: frequencies.map(sine) };
}

/** The amplitude of one frequency, whatever its phase does from one 50 ms to the next. */
export function amplitudeAt(hz, { sampleRate, channels }, channel = 0) {
  const samples = channels[channel];
  const size = Math.round(sampleRate / 20);
  const count = Math.floor(samples.length / size);
  let sum = 0;
  for (let start = 0; start < count * size; start += size) {
    let [real, imaginary] = [0, 0];
    for (let i = start; i < start + size; i++) {
      real += samples[i] * Math.cos((2 * Math.PI * hz * i) / sampleRate);
      imaginary += samples[i] * Math.sin((2 * Math.PI * hz * i) / sampleRate);
    }
    sum += (2 * Math.hypot(real, imaginary)) / size;
  }
  return sum / count;
}
