// Between a model's channels and the caller's.
import { type Audio, toMono } from "@melisma/audio";

const SIDE_DELAY_SECONDS = 0.012;
const SIDE_GAIN = 0.3;

/** Stereo from mono: a delayed copy is added on the left and taken away on the right, so their mean is the input. */
function widen({ sampleRate, channels: [middle] }: Audio): Audio {
  const delay = Math.round(SIDE_DELAY_SECONDS * sampleRate);
  const side = middle.map((sample, i) => {
    const headroom = Math.max(0, 1 - Math.abs(sample));
    return i < delay ? 0 : Math.min(Math.max(SIDE_GAIN * middle[i - delay], -headroom), headroom);
  });
  return { sampleRate, channels: [1, -1].map((sign) => middle.map((sample, i) => sample + sign * side[i])) };
}

/** Generated sound in one or two channels. */
export function withChannels(audio: Audio, count: 1 | 2): Audio {
  if (audio.channels.length === count) return audio;
  return count === 1 ? toMono(audio) : widen(audio);
}

/** What a model with `count` channels hears of a recording. */
export function asHeard(audio: Audio, count: 1 | 2): Audio {
  if (audio.channels.length === count) return audio;
  const [mono] = toMono(audio).channels;
  return { sampleRate: audio.sampleRate, channels: Array.from({ length: count }, () => mono) };
}

function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** A fill in the channels of its neighbours. Where it has other channels, it is mixed down and panned as they are. */
export function placedLike(fill: Audio, neighbours: readonly Audio[]): Float32Array[] {
  const count = neighbours[0].channels.length;
  if (fill.channels.length === count) return fill.channels;
  const mixes = neighbours.map((each) => toMono(each).channels[0]);
  const energy = mixes.reduce((sum, mix) => sum + dot(mix, mix), 0);
  const [mono] = toMono(fill).channels;
  return Array.from({ length: count }, (_, channel) => {
    const share = mixes.reduce((sum, mix, side) => sum + dot(mix, neighbours[side].channels[channel]), 0);
    const gain = energy > 1e-9 ? Math.min(Math.max(share / energy, 0), count) : 1;
    return mono.map((sample) => gain * sample);
  });
}

export function clipInPlace(samples: Float32Array): Float32Array {
  for (let i = 0; i < samples.length; i++) samples[i] = Math.min(Math.max(samples[i], -1), 1);
  return samples;
}
