import { once } from "node:events";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { cpu } from "@melisma/backend-cpu";
import { describe, expect, it } from "vitest";
import { createEnhancerTransform, OmLsaEnhancer } from "../src/index.ts";
import { createPcmTransform } from "../src/node.ts";
import { add, cut, join, largestDifference, mono, noise, voice } from "./signals.ts";

const noisy = add(voice(1), noise(16_000, 0.03));
const [whole] = (await new OmLsaEnhancer().enhance(mono(noisy))).channels;

describe("the Web Streams transform", () => {
  it("gives the whole-file result", async () => {
    const source = ReadableStream.from(cut(noisy, [128, 999]).map((piece) => mono(piece)));
    const pieces = [];
    for await (const block of source.pipeThrough(createEnhancerTransform(new OmLsaEnhancer()))) {
      pieces.push(block.channels[0]);
    }
    expect(join(pieces)).toEqual(whole);
  });

  it("answers before the input ends, and frees its memory when cancelled", async () => {
    const backend = cpu();
    const before = backend.liveBytes;
    const { writable, readable } = createEnhancerTransform(new OmLsaEnhancer({ backend }));
    const [writer, reader] = [writable.getWriter(), readable.getReader()];
    await writer.write(mono(noisy.subarray(0, 600)));
    expect((await reader.read()).value.channels[0].length).toBe(88);
    await reader.cancel(new Error("enough"));
    await expect(writer.closed).rejects.toThrow("enough");
    expect(backend.liveBytes).toBe(before);
  });

  it("fails both ends on a bad block", async () => {
    const { writable, readable } = createEnhancerTransform(new OmLsaEnhancer());
    const writer = writable.getWriter();
    await writer.write(mono(noisy, 48_000));
    await expect(readable.getReader().read()).rejects.toThrow(/48000 Hz/);
    await expect(writer.closed).rejects.toThrow(/48000 Hz/);
  });
});

describe("the Node stream", () => {
  const through = (transform, bytes) =>
    pipeline(Readable.from(cut(bytes, [333, 1, 4096])), transform, buffer);

  it("gives the whole-file result from floats cut anywhere", async () => {
    const transform = createPcmTransform(new OmLsaEnhancer(), { format: "f32le" });
    const bytes = await through(transform, Buffer.from(noisy.buffer));
    expect(largestDifference(whole, new Float32Array(Uint8Array.from(bytes).buffer))).toBe(0);
  });

  it("keeps interleaved 16-bit channels apart, to the ends of the range", async () => {
    const samples = Int16Array.from({ length: 4000 }, (_, i) => (i % 2 ? 32_767 : -32_768 + i));
    const transform = createPcmTransform(new OmLsaEnhancer({ numChannels: 2, enhancementStrength: 0 }));
    expect(await through(transform, Buffer.from(samples.buffer))).toEqual(Buffer.from(samples.buffer));
  });

  it("answers before the input ends, and names a frame that is cut short", async () => {
    const transform = createPcmTransform(new OmLsaEnhancer());
    transform.write(Buffer.alloc(2001));
    expect((await once(transform, "data"))[0].length).toBe(2000 - 1024);
    transform.end();
    expect((await once(transform, "error"))[0].message).toMatch(/1 byte.* into a frame of 2/);
  });
});
