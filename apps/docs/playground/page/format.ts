import type { Audio } from "@melisma/audio";
import type { BackendName, Tick } from "../protocol.ts";
import { BACKEND_LABELS } from "./use-backends.ts";

export const secondsOf = (audio: Audio): number => audio.channels[0].length / audio.sampleRate;

export const percent = (share: number): string => `${100 * share}%`;

export const signed = (value: number): string => (value > 0 ? `+${value}` : String(value).replace("-", "−"));

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** Such as 1:05.3 */
export function clock(seconds: number, decimals = 1): string {
  const rounded = Number(seconds.toFixed(decimals));
  const rest = (rounded % 60).toFixed(decimals).padStart(decimals > 0 ? 3 + decimals : 2, "0");
  return `${Math.floor(rounded / 60)}:${rest}`;
}

/** Such as "12.0 s of audio in 0.31 s on wasm" */
export function pace(audio: Audio, computeSeconds: number, backend: BackendName): string {
  return `${secondsOf(audio).toFixed(1)} s of audio in ${computeSeconds.toFixed(2)} s on ${BACKEND_LABELS[backend]}`;
}

const STEP_SECONDS = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600];
const MOST_TICKS = 9;

export function timeTicks(duration: number): Tick[] {
  const step = STEP_SECONDS.find((size) => duration / size < MOST_TICKS) ?? duration;
  return Array.from({ length: Math.floor(duration / step) + 1 }, (_, index) => ({
    position: (index * step) / duration,
    label: duration < 90 ? `${Number((index * step).toFixed(2))} s` : clock(index * step, 0),
  }));
}
