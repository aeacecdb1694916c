// Imitations of everyday sounds, shaped from noise, for visitors who have no recording to hand.
import type { Audio } from "@melisma/audio";
import { Random } from "@melisma/tensor";
import { wavOf } from "./recording.ts";

const SAMPLE_RATE = 16_000;
const SOUND_SECONDS = 7;
const GAP_SECONDS = 6;
const FADE_SECONDS = 0.3;

/** Gives the sample at each time in turn. */
type Sound = (seconds: number) => number;
type Noise = () => number;

function lowPass(hz: number): (sample: number) => number {
  const share = 1 - Math.exp((-2 * Math.PI * hz) / SAMPLE_RATE);
  let state = 0;
  return (sample) => (state += share * (sample - state));
}

function clock(noise: Noise): Sound {
  const soften = lowPass(3000);
  return (seconds) => {
    const since = seconds % 0.5;
    const ring = Math.sin(2 * Math.PI * (seconds % 1 < 0.5 ? 2100 : 1700) * since);
    return (0.3 * soften(noise()) + 0.08 * ring) * Math.exp(-since / 0.012);
  };
}

function helicopter(noise: Noise): Sound {
  const [rotor, air] = [lowPass(120), lowPass(900)];
  return (seconds) => {
    const beat = Math.exp(-4 * ((seconds * 13) % 1));
    const whine = 0.003 * Math.sin(2 * Math.PI * 3100 * seconds);
    return air(1.6 * rotor(noise()) * (0.4 + beat) + 0.12 * noise() * (0.6 + beat)) + whine;
  };
}

function waves(noise: Noise): Sound {
  const soften = lowPass(900);
  return (seconds) => 0.45 * soften(noise()) * (0.15 + Math.sin((Math.PI * seconds) / SOUND_SECONDS) ** 4);
}

/** The sounds in turn, with near silence between them. */
export function imitationScene(): Audio {
  const random = new Random(1);
  const noise = () => 2 * random.next() - 1;
  const sounds = [clock, helicopter, waves, clock].map((make) => make(noise));
  const period = SOUND_SECONDS + GAP_SECONDS;
  const samples = new Float32Array(sounds.length * period * SAMPLE_RATE).map((_, index) => {
    const time = index / SAMPLE_RATE;
    const seconds = (time % period) - GAP_SECONDS / 2;
    const fade = Math.min(1, seconds / FADE_SECONDS, (SOUND_SECONDS - seconds) / FADE_SECONDS);
    return 0.0005 * noise() + (fade > 0 ? fade * sounds[Math.floor(time / period)](seconds) : 0);
  });
  return { sampleRate: SAMPLE_RATE, channels: [samples] };
}

export async function imitations(): Promise<File> {
  return new File([wavOf(imitationScene())], "example.wav");
}
