import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { ByteReader } from "../bytes.ts";
import { AudioError, type ForeignFormat } from "../errors.ts";
import { openWav } from "../formats/wav.ts";
import type { Track, Warn } from "../track.ts";

/** Decodes the first audio track of a file or stream by having ffmpeg pipe it back as float WAV. */
export async function openWithFfmpeg(
  program: string,
  source: string | AsyncIterable<Uint8Array>,
  foreign: ForeignFormat,
  warn: Warn,
): Promise<Track> {
  if (typeof source === "string" || foreign.demuxer !== "mov") return run(program, source, foreign, warn);
  // MP4 often keeps its index at the end, where ffmpeg cannot reach it in a pipe.
  const folder = await mkdtemp(join(tmpdir(), "melisma-"));
  const removeFolder = () => rm(folder, { recursive: true, force: true });
  try {
    await writeFile(join(folder, "input"), source);
    const track = await run(program, join(folder, "input"), foreign, warn);
    return { ...track, release: () => Promise.resolve(track.release?.()).finally(removeFolder) };
  } catch (error) {
    await removeFolder();
    throw error;
  }
}

async function run(
  program: string,
  source: string | AsyncIterable<Uint8Array>,
  foreign: ForeignFormat,
  warn: Warn,
): Promise<Track> {
  // The prefix keeps a name from being read as an option or a protocol, and the fixed demuxer rules out playlists.
  const [protocol, address] = typeof source === "string" ? ["file", resolve(source)] : ["pipe", "0"];
  const child = spawn(
    program,
    [
      ...["-nostdin", "-loglevel", "error", "-protocol_whitelist", protocol],
      ...["-f", foreign.demuxer, "-i", `${protocol}:${address}`],
      ...["-map", "0:a:0", "-map_metadata", "-1", "-c:a", "pcm_f32le", "-f", "wav", "pipe:1"],
    ],
    { windowsHide: true },
  );
  await once(child, "spawn").catch(() => Promise.reject(foreign));

  let log = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    if (log.length < 1000) log += text;
  });
  const complaint = () =>
    /matches no streams/.test(log) ? "it has no audio track" : log.split(/\r?\n/)[0].replace(/^\[.*?\] /, "");
  const exited = new Promise<number | null>((done) => child.once("close", done));
  let sourceFailure: unknown;
  async function* watched(chunks: AsyncIterable<Uint8Array>) {
    try {
      yield* chunks;
    } catch (error) {
      sourceFailure = error;
    }
  }
  // If ffmpeg stops listening, its exit status says why.
  if (typeof source === "string") child.stdin.destroy();
  else pipeline(watched(source), child.stdin).catch(() => {});

  async function* output() {
    yield* child.stdout;
    const status = await exited;
    if (sourceFailure) throw sourceFailure;
    if (status !== 0) {
      const reason = complaint() || `exit status ${status}`;
      const cause = `it is ${foreign.message} that ffmpeg cannot decode (${reason})`;
      throw new AudioError(
        /decoder|codec/i.test(log) ? "unsupported" : "damaged",
        `${cause}; export it again as WAV`,
      );
    }
    if (log) warn(`ffmpeg reports "${complaint()}", so some audio may be missing`);
  }
  const release = async () => {
    child.stdout.destroy();
    child.kill("SIGKILL");
    await exited;
  };
  try {
    const track = await openWav(new ByteReader(output()), warn);
    return {
      ...track,
      format: foreign.format,
      encoding: `${foreign.message}, through ffmpeg`,
      bitDepth: undefined,
      release,
    };
  } catch (error) {
    await release();
    throw error;
  }
}
