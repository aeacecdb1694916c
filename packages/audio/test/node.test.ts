import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { PassThrough, Writable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { decodeAudio, encodeWav, frameCount } from "../src/index.ts";
import {
  createWavWriter,
  listAudioFiles,
  openAudio,
  readAudio,
  writeAudio,
  writeFileAtomically,
} from "../src/node.ts";
import {
  chunk,
  expected,
  fixture,
  fixturePath,
  fmt,
  inChunks,
  mono,
  needsFfmpeg,
  probeError,
  riff,
} from "./helpers.ts";

const layout = { sampleRate: 8000, channelCount: 1 };
let folder: string;
const at = (name) => join(folder, name);
beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), "melisma-audio-"));
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

test("a file of many blocks is written into new folders and read back", async () => {
  const ramp = Float32Array.from({ length: 400_001 }, (_, i) => (i % 65536) / 65536);
  const audio = { sampleRate: 8000, channels: [ramp] };
  await writeAudio(at("a/b/ramp.wav"), audio, { bits: 24 });
  expect(fs.readFileSync(at("a/b/ramp.wav")).equals(encodeWav(audio, { bits: 24 }))).toBe(true);
  for (const source of [at("a/b/ramp.wav"), fs.createReadStream(at("a/b/ramp.wav"))]) {
    const [samples] = (await readAudio(source)).channels;
    expect(Buffer.from(samples.buffer).equals(Buffer.from(ramp.buffer))).toBe(true);
  }
});

test.each([undefined, 1, 3, 99])(
  "a file states its true length when %s frames were announced",
  async (frames) => {
    await using writer = await createWavWriter(at("out.wav"), { ...layout, frames, bits: 24 });
    await Promise.all([writer.write(mono(0.5)), writer.write(mono(-1, 0.25))]);
    expect(fs.existsSync(at("out.wav"))).toBe(false);
    await writer.finish();
    const bytes = fs.readFileSync(at("out.wav"));
    expect(bytes.readUInt32LE(4) + 8).toBe(bytes.length);
    expect(await readAudio(at("out.wav"), { onWarning: expect.unreachable })).toEqual(mono(0.5, -1, 0.25));
  },
);

test("an unfinished or failed write leaves the old file and nothing else", async () => {
  await writeFileAtomically(at("out.wav"), "old");
  {
    await using writer = await createWavWriter(at("out.wav"), layout);
    await writer.write(mono(0.5));
  }
  await expect(writeAudio(at("out.wav"), mono(NaN))).rejects.toThrow(/Cannot write .*out\.wav: .*NaN/);
  expect(fs.readdirSync(folder)).toEqual(["out.wav"]);
  expect(fs.readFileSync(at("out.wav"), "utf8")).toBe("old");
});

test("writing through a link keeps the link and the file's mode", async () => {
  fs.writeFileSync(at("real"), "old", { mode: 0o600 });
  fs.symlinkSync(at("real"), at("link"));
  await writeFileAtomically(at("link"), "new");
  expect([fs.readFileSync(at("real"), "utf8"), fs.statSync(at("real")).mode & 0o777]).toEqual(["new", 0o600]);
});

test("a stream gets unknown sizes and stays open", async () => {
  const stream = new PassThrough();
  const received = buffer(stream);
  const writer = await createWavWriter(stream, layout);
  await writer.write(mono(0.5, -1));
  await writer.finish();
  expect(stream.writableEnded).toBe(false);
  stream.end();
  expect((await received).readUInt32LE(40)).toBe(0xffffffff);
  expect(await decodeAudio(await received)).toEqual(mono(0.5, -1));
});

test("failures name the file and the cause", async () => {
  fs.writeFileSync(at("EMPTY.WAV"), "");
  await expect(readAudio(at("EMPTY.WAV"))).rejects.toThrow(/EMPTY\.WAV: it is empty/);
  await expect(readAudio(at("gone.wav"))).rejects.toThrow(/gone\.wav: there is no such file/);
  await expect(readAudio(folder)).rejects.toThrow(/it is a folder/);
  await expect(writeAudio(folder, mono(0))).rejects.toThrow(/it is a folder/);
  const broken = new Writable({
    write: (_, __, done) => done(Object.assign(new Error(), { code: "EPIPE" })),
  });
  await expect(writeAudio(broken, mono(0))).rejects.toThrow(/closed the pipe/);
  const noFfmpeg = readAudio(fixturePath("alac.m4a"), { ffmpeg: at("no-ffmpeg") });
  await expect(noFfmpeg).rejects.toThrow(/alac\.m4a: it is M4A\/MP4, which needs ffmpeg; install/);
});

test("a plain WAV whose size wrapped at 4 GiB is read to its end", async () => {
  fs.writeFileSync(at("long.wav"), riff(fmt(), chunk("data", "", 1000)));
  fs.truncateSync(at("long.wav"), 44 + 2 ** 32 + 1000);
  await using reader = await openAudio(at("long.wav"));
  expect(reader.frames).toBe(2 ** 31 + 500);
});

test("a recording that is too long to hold is refused before it is read", async () => {
  fs.writeFileSync(at("long.wav"), riff(fmt({ channels: 8 }), chunk("data", "", 2 ** 31 + 16)));
  fs.truncateSync(at("long.wav"), 44 + 2 ** 31 + 16);
  await expect(readAudio(at("long.wav"))).rejects.toThrow(/too long to hold in memory; read it in blocks/);
});

test("what a killed writer left behind is removed a day later, and nothing else", async () => {
  const [stale, recent, other] = [".melisma-1-a.tmp", ".melisma-2-b.tmp", "notes.tmp"];
  for (const name of [stale, recent, other]) fs.writeFileSync(at(name), "");
  for (const name of [stale, other]) fs.utimesSync(at(name), 1, 1);
  await writeFileAtomically(at("new"), "");
  expect(fs.readdirSync(folder).sort()).toEqual([recent, "new", other]);
});

test("a name that is too long is reported in plain words, and leaves nothing", async () => {
  await expect(writeAudio(at("a".repeat(300)), mono(0))).rejects.toThrow(
    /: the name is too long; shorten it\.$/,
  );
  expect(fs.readdirSync(folder)).toEqual([]);
});

test.runIf(process.platform === "linux")("a folder that cannot be made is an error, not a hang", async () => {
  await expect(writeAudio("/proc/none/a.wav", mono(0))).rejects.toThrow(/Cannot write \/proc\/none\/a.wav/);
});

test("lists audio in any case, sorted, without hidden files or loops", async () => {
  for (const name of ["b.WAV", "a/z.Flac", "a/notes.txt", "._b.WAV", ".git/x.wav", "c.wav/d.mp3", "e.PNG"]) {
    fs.mkdirSync(dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), "");
  }
  fs.symlinkSync(folder, at("a/loop"));
  expect(await listAudioFiles(folder)).toEqual(["a/z.Flac", "b.WAV", "c.wav/d.mp3"]);
  expect(await listAudioFiles(folder, { extensions: [".png"] })).toEqual(["e.PNG"]);
  await expect(listAudioFiles(at("gone"))).rejects.toThrow(/no such file or folder/);
});

describe.skipIf(spawnSync("ffmpeg", ["-version"]).status !== 0)("with ffmpeg", () => {
  test.each(expected.filter(needsFfmpeg))(
    "reads $file from an awkward name and from a pipe",
    async (entry) => {
      const path = at("-i concat:a|b %d 'é'.wav");
      fs.copyFileSync(fixturePath(entry.file), path);
      for (const source of [path, inChunks(fixture(entry.file), 100)]) {
        const audio = await readAudio(source);
        expect([audio.sampleRate, frameCount(audio), probeError(audio, entry)]).toEqual([
          8000,
          entry.frames,
          0,
        ]);
      }
    },
  );

  test("passes on why it failed", async () => {
    fs.writeFileSync(at("cut.m4a"), fixture("alac.m4a").subarray(0, 200));
    await expect(readAudio(at("cut.m4a"))).rejects.toThrow(/cut\.m4a: .*moov atom not found/);
  });
});
