// Compiled and run against the packed packages, outside the checkout.
import assert from "node:assert/strict";
import type { Audio } from "@melisma/audio";
import { readAudio, writeAudio } from "@melisma/audio/node";
import { melPresets, melSpectrogram } from "@melisma/dsp";
import { OmLsaEnhancer } from "@melisma/enhance";

const sampleRate = 22_050;
const hiss = Float32Array.from({ length: 2 * sampleRate }, (_, index) => ((Math.sin(index) * 1e4) % 1) / 10);
await writeAudio("hiss.wav", { sampleRate, channels: [hiss] });

using enhancer = new OmLsaEnhancer({ sampleRate });
const clean: Audio = await enhancer.enhance(await readAudio("hiss.wav"));
const energy = (samples: Float32Array) => samples.reduce((sum, sample) => sum + sample ** 2, 0);
assert.ok(energy(clean.channels[0]) < energy(hiss) / 2);

const mel = await melSpectrogram(clean.channels[0], melPresets.tacotron2);
assert.equal(mel.bins, 80);

// @ts-expect-error Types that had decayed to `any` would let this through.
assert.equal(mel.columns, undefined);
