// Pitch-synchronous overlap-add (Moulines and Charpentier, 1990): speech is cut into one grain for each period,
// and the grains are laid down again at another spacing. Each keeps its spectrum, so formants stay where they are.
import { type ComputeOptions, type PitchTrack, trackPitch } from "@melisma/dsp";
import type { Prosody } from "./synthesizer.ts";

interface Grain {
  readonly centre: number;
  /** In samples. */
  readonly period: number;
  readonly voiced: boolean;
}

/** Unvoiced grains are of uneven lengths around this, so that repeating them makes no tone. */
const NOISE_GRAIN_SECONDS = 0.006;

/** Where the signal is strongest within one period from `start`: just after the vocal folds close. */
function strongestPoint(samples: Float32Array, start: number, period: number): number {
  const reach = Math.round(period / 8);
  let best = { at: start, energy: -1 };
  for (let at = start; at < start + period; at += 2) {
    let energy = 0;
    for (let i = Math.max(0, at - reach); i < Math.min(samples.length, at + reach); i++)
      energy += samples[i] ** 2;
    if (energy > best.energy) best = { at, energy };
  }
  return best.at;
}

/** The point about one period after `previous` whose surroundings are most like its own. */
function nextCycle(samples: Float32Array, previous: number, period: number): number {
  const reach = Math.round(period / 2);
  let best = { lag: Math.round(period), match: -Infinity };
  for (let lag = Math.round(0.92 * period); lag <= 1.08 * period; lag++) {
    let product = 0;
    let energy = 1e-12;
    const end = Math.min(previous + reach, samples.length - lag);
    for (let i = Math.max(0, previous - reach); i < end; i++) {
      product += samples[i] * samples[i + lag];
      energy += samples[i + lag] ** 2;
    }
    if (product / Math.sqrt(energy) > best.match) best = { lag, match: product / Math.sqrt(energy) };
  }
  return previous + best.lag;
}

function findGrains(samples: Float32Array, sampleRate: number, { pitchHz, hopLength }: PitchTrack): Grain[] {
  const periodAt = (at: number): number => {
    const frame = Math.min(pitchHz.length - 1, at / hopLength);
    const [before, after] = [pitchHz[Math.floor(frame)], pitchHz[Math.ceil(frame)]];
    const hz = before && after ? before + (after - before) * (frame % 1) : before || after;
    return hz && sampleRate / hz;
  };
  const grains: Grain[] = [];
  for (let at = 0; at < samples.length; ) {
    const period = periodAt(at);
    if (period) {
      const centre = grains.at(-1)?.voiced ? at : strongestPoint(samples, at, period);
      grains.push({ centre, period: periodAt(centre) || period, voiced: true });
      at = nextCycle(samples, centre, period);
    } else {
      const length = Math.round(
        sampleRate * NOISE_GRAIN_SECONDS * (0.6 + 0.8 * ((grains.length * 0.618) % 1)),
      );
      grains.push({ centre: at, period: length, voiced: false });
      at += length;
    }
  }
  return grains;
}

const energyOf = (samples: Float32Array): number => samples.reduce((sum, sample) => sum + sample * sample, 0);

/** Gives recorded or synthesised speech another pace and melody, at the same loudness. */
export async function reshapeProsody(
  samples: Float32Array,
  sampleRate: number,
  { speakingRate, pitch, pitchRange }: Prosody,
  options: ComputeOptions = {},
): Promise<Float32Array> {
  const track = await trackPitch(samples, { sampleRate, fMax: 500 }, options);
  const grains = findGrains(samples, sampleRate, track);
  const output = new Float32Array(Math.round(samples.length / speakingRate));
  let index = 0;
  let previousStep = 1;
  let lastGrain: Grain | undefined;
  let direction = 1;
  for (let time = 0; time < output.length; time += previousStep) {
    const distance = (at: number) => Math.abs((grains[at]?.centre ?? Infinity) - time * speakingRate);
    while (distance(index + 1) < distance(index)) index++;
    const grain = grains[index];
    const { centre, period, voiced } = grain;
    const melody = (sampleRate / period / (track.medianHz ?? 1)) ** (pitchRange - 1);
    const ratio = voiced ? 2 ** (pitch / 12) * Math.max(0.5, Math.min(2, melody)) : 1;
    const step = period / ratio;
    // Noise that is heard twice running is played backwards the second time.
    direction = !voiced && grain === lastGrain ? -direction : 1;
    // A window wider than the new spacing would smear the formants, and one wider than the old, keep the old pitch.
    const [left, right] = voiced
      ? [Math.min(period, previousStep), Math.min(period, step)]
      : [previousStep, step];
    const gain = Math.sqrt(Math.max(1, 1 / ratio));
    const at = Math.round(time);
    for (let i = -Math.floor(Math.min(left, at)); i < right && at + i < output.length; i++) {
      const weight = 0.5 + 0.5 * Math.cos((Math.PI * i) / (i < 0 ? left : right));
      output[at + i] += gain * weight * (samples[centre + direction * i] ?? 0);
    }
    previousStep = step;
    lastGrain = grain;
  }
  const level = Math.sqrt(energyOf(samples) / speakingRate / (energyOf(output) || 1));
  return output.map((sample) => sample * level);
}
