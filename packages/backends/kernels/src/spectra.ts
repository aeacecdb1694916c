import type { ComplexView, View } from "@melisma/tensor/backend";
import { sizeOf } from "@melisma/tensor/backend";
import { planFor } from "./fft-plan.ts";
import { isCount, Kernel, type Machine } from "./machine.ts";

/** Starts a transform: its plan, the frames, and the first part of their spectra. */
function startTransform(
  machine: Machine,
  name: "rfft" | "irfft",
  frames: View,
  window: View | undefined,
  real: View,
): Machine {
  const count = machine.start(name, Kernel[name]).shapeOf(frames, 2)[0];
  const length = frames.shape[1];
  const bins = (length >> 1) + 1;
  // The window is checked here, and passed within the plan.
  machine.optionalDense(window, length);
  planFor(machine, length).put(machine.start(name, Kernel[name]), window ? machine.addressOf(window) : 0);
  return machine.put(count).rows(frames, count, length).rows(real, count, bins);
}

export function rfft(machine: Machine, { real, imag }: ComplexView, frames: View, window?: View): void {
  startTransform(machine, "rfft", frames, window, real).rows(imag, real.shape[0], real.shape[1]).put(0).run();
}

export function rfftMagnitude(machine: Machine, out: View, frames: View, power: 1 | 2, window?: View): void {
  startTransform(machine, "rfft", frames, window, out).optionalRows(undefined, 0, 0);
  if (power !== 1 && power !== 2) machine.fail(`the power is 1 or 2, not ${power}`);
  machine.put(power).run();
}

export function irfft(
  machine: Machine,
  frames: View,
  { real, imag }: ComplexView,
  window?: View,
  magnitude?: View,
): void {
  startTransform(machine, "irfft", frames, window, real).rows(imag, real.shape[0], real.shape[1]);
  machine.optionalRows(magnitude, real.shape[0], real.shape[1]).run();
}

export function overlapAdd(machine: Machine, out: View, frames: View, hop: number): void {
  const count = machine.start("overlapAdd", Kernel.overlapAdd).shapeOf(frames, 2)[0];
  const length = frames.shape[1];
  if (!isCount(hop)) machine.fail(`the hop is ${hop}`);
  machine.dense(out, count > 0 ? (count - 1) * hop + length : sizeOf(out.shape)).rows(frames, count, length);
  machine.put(count).put(length).put(hop).run();
}
