import { defaultBackend } from "@melisma/backend-default";
import { Random } from "@melisma/tensor";
import type { JobContext } from "../protocol.ts";
import { wavOf } from "./recording.ts";
import { loadVoice } from "./speak.ts";

const TEXT =
  "This example was made just now, with a fan running. Switch between before and after, and listen to the pauses.";
const LEAD_SECONDS = 0.8;
const SIGNAL_TO_NOISE_DB = 7;

const powerOf = (samples: Float32Array) =>
  samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length;

/** Rumble, hiss and mains hum. */
function fan(length: number, sampleRate: number): Float32Array {
  const random = new Random(1);
  let rumble = 0;
  return new Float32Array(length).map((_, index) => {
    const hiss = random.next() - 0.5;
    rumble = 0.9 * rumble + 0.35 * hiss;
    return rumble + 0.3 * hiss + 0.08 * Math.sin((2 * Math.PI * 120 * index) / sampleRate);
  });
}

/** A bundled voice in steady noise, for visitors who have no recording to hand. */
export async function noisySpeech(_: undefined, context: JobContext): Promise<File> {
  const tts = await loadVoice(defaultBackend(), context);
  context.progress("Making the example");
  const { sampleRate, channels } = await tts.synthesize(TEXT, { voiceId: "slt", signal: context.signal });
  const lead = Math.round(LEAD_SECONDS * sampleRate);
  const noise = fan(lead + channels[0].length, sampleRate);
  const gain = Math.sqrt(powerOf(channels[0]) / powerOf(noise)) * 10 ** (-SIGNAL_TO_NOISE_DB / 20);
  const mixed = noise.map((sample, index) => 0.8 * (gain * sample + (channels[0][index - lead] ?? 0)));
  return new File([wavOf({ sampleRate, channels: [mixed] })], "example.wav");
}
