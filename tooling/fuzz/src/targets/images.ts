import { crc32, deflateSync, inflateSync } from "node:zlib";
import { decodeRiffusionPng, encodeRiffusionPng } from "@melisma/dsp/image";
import type { Dice } from "../dice.ts";
import { mutateBytes, overwrite } from "../mutate.ts";
import { ensureFinite, fixtures, type Target } from "../target.ts";

const ours = encodeRiffusionPng([{ data: new Float32Array(1024).map((_, i) => i), frames: 2, bins: 512 }]);
const images = [...fixtures("dsp", ".", /\.png$/), ...Array(4).fill(Buffer.from(ours))];

function chunk(type: string, data: Buffer): Buffer {
  const bytes = Buffer.concat([Buffer.from(`....${type}`), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** Changes, drops or repeats one chunk, and keeps the checksums and the compression right. */
function oddImage(dice: Dice): Buffer {
  const png: Buffer = dice.pick(images);
  if (dice.oneIn(8)) return mutateBytes(png, dice);
  const chunks: Buffer[] = [];
  for (let at = 8; at < png.length; at += chunks[chunks.length - 1].length)
    chunks.push(png.subarray(at, at + 12 + png.readUInt32BE(at)));
  const index = dice.below(chunks.length - 1);
  const [type, data] = [chunks[index].toString("latin1", 4, 8), Buffer.from(chunks[index].subarray(8, -4))];
  if (dice.oneIn(6)) {
    chunks[index] = Buffer.concat(
      Array(dice.oneIn(3) ? 0 : dice.repeats(data.length + 12)).fill(chunks[index]),
    );
  } else if (type === "IDAT") {
    chunks[index] = chunk(type, deflateSync(mutateBytes(inflateSync(data), dice)));
  } else {
    overwrite(data, dice);
    chunks[index] = chunk(dice.oneIn(10) ? dice.pick(["tRNS", "PLTE", "iCCP", "pHYs", "tEXt"]) : type, data);
  }
  return Buffer.concat([png.subarray(0, 8), ...chunks]);
}

export const targets: Record<string, Target> = {
  png: {
    cases: 600,
    generate: oddImage,
    run(input) {
      for (const { data } of decodeRiffusionPng(input).channels) ensureFinite(data, "the spectrogram");
    },
  },
};
