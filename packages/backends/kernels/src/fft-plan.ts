import { Kernel, type Machine } from "./machine.ts";
import type { HeapStorage } from "./storage.ts";

const MAX_FRAME_LENGTH = 2 ** 24;
const CACHED_PLANS = 16;
/** Floats in a `Complex` of cpp/fft.h: four real parts, then four imaginary ones. */
const COMPLEX = 8;

/** The passes that make up `length`, or nothing if it has a prime factor above 7. */
function radicesOf(length: number): number[] | undefined {
  const radices: number[] = [];
  let rest = length;
  for (const radix of [7, 5, 3]) for (; rest % radix === 0; rest /= radix) radices.push(radix);
  const doublings = Math.log2(rest);
  if (!Number.isInteger(doublings)) return undefined;
  // Radix 8 runs short of registers once it has twiddles, so it only ever comes first.
  const leading = doublings % 2 === 0 ? [] : [doublings === 1 ? 2 : 8];
  const fours = new Array<number>(Math.floor(doublings / 2) - (leading[0] === 8 ? 1 : 0)).fill(4);
  return leading[0] === 8 ? [8, ...radices, ...fours] : [...radices, ...leading, ...fours];
}

/** The complex FFT that serves a frame: `length` is a quarter of its points. */
function chooseMethod(frameLength: number): {
  method: "pairs" | "whole" | "chirp";
  length: number;
  radices: number[];
} {
  for (const method of ["pairs", "whole"] as const) {
    const length = frameLength / (method === "pairs" ? 8 : 4);
    const radices = Number.isInteger(length) && length >= 4 && radicesOf(length);
    if (radices) return { method, length, radices };
  }
  for (let length = Math.max(4, Math.ceil(frameLength / 2)); ; length++) {
    const radices = radicesOf(length);
    if (radices) return { method: "chirp", length, radices };
  }
}

/** Writes `Complex` values of `center + scale * exp(−2πi * turns(lane))`, one after another. */
class RotationWriter {
  position = 0;
  readonly #table: Float32Array | Int32Array;

  constructor(table: Float32Array | Int32Array) {
    this.#table = table;
  }

  write(turns: (lane: number) => number, scale = 1, center = 0): void {
    for (let lane = 0; lane < 4; lane++) {
      this.#table[this.position + lane] = center + scale * Math.cos(2 * Math.PI * turns(lane));
      this.#table[this.position + 4 + lane] = -scale * Math.sin(2 * Math.PI * turns(lane));
    }
    this.position += COMPLEX;
  }
}

/** The tables for one frame length: `RealPlan` of cpp/spectrum.h. */
class FftPlan {
  readonly frameLength: number;
  readonly #machine: Machine;
  readonly #length: number;
  readonly #radices: HeapStorage;
  readonly #twiddles: HeapStorage;
  readonly #ones: HeapStorage;
  /** Where the rotations for pairs start in `#twiddles`. */
  readonly #rotations: number;
  /** [4, points]: the chirp's real and imaginary parts, then the filter's. */
  readonly #chirp: HeapStorage | undefined;

  constructor(machine: Machine, frameLength: number) {
    const { method, length, radices } = chooseMethod(frameLength);
    this.frameLength = frameLength;
    this.#machine = machine;
    this.#length = length;
    this.#radices = machine.allocate("int32", radices.length);
    this.#radices.array.set(radices);
    this.#ones = machine.allocate("float32", frameLength);
    this.#ones.array.fill(1);
    this.#twiddles = machine.allocate("float32", COMPLEX * (3 * length + 8));

    const writer = new RotationWriter(this.#twiddles.array);
    let done = radices[0];
    for (const radix of radices.slice(1)) {
      for (let j = 0; j < done; j++)
        for (let r = 1; r < radix; r++) writer.write(() => (j * r) / (done * radix));
      done *= radix;
    }
    for (let block = 0; block < length; block += 4) {
      const first = Math.min(block, length - 4);
      for (let part = 1; part < 4; part++) writer.write((lane) => (part * (first + lane)) / (4 * length));
    }
    this.#rotations = writer.position;
    for (let bin = 0; method === "pairs" && bin <= 2 * length; bin += 4) {
      writer.write((lane) => (bin + lane) / frameLength + 1 / 4, 0.5, 0.5);
    }
    if (method !== "chirp") return;
    this.#chirp = machine.allocate("float32", 16 * length);
    this.#writeChirp(this.#chirp.array.fill(0));
    this.put(machine.start("rfft", Kernel.prepareChirpFilter), 0).run();
  }

  #writeChirp(table: Float32Array | Int32Array): void {
    const points = 4 * this.#length;
    for (let i = 0; i < this.frameLength; i++) {
      const angle = (Math.PI * ((i * i) % (2 * this.frameLength))) / this.frameLength;
      table[i] = Math.cos(angle);
      table[points + i] = -Math.sin(angle);
      for (const position of [i, (points - i) % points]) {
        table[2 * points + position] = Math.cos(angle) / points;
        table[3 * points + position] = Math.sin(angle) / points;
      }
    }
  }

  /** Passes the plan. A `window` address of 0 stands for none. */
  put(machine: Machine, window: number): Machine {
    const points = 4 * this.#length;
    machine.put(this.frameLength).put(this.#length).table(this.#radices, 0).table(this.#twiddles, 0);
    for (let part = 0; part < 4; part++) {
      if (this.#chirp) machine.table(this.#chirp, part * points);
      else machine.put(0);
    }
    return machine
      .table(this.#twiddles, this.#rotations)
      .put(window || this.#ones.address)
      .put(window ? 1 : 0);
  }

  free(): void {
    for (const table of [this.#radices, this.#twiddles, this.#ones, this.#chirp]) {
      if (table) this.#machine.free(table);
    }
  }
}

const plansByMachine = new WeakMap<Machine, Map<number, FftPlan>>();

/** Making a plan may run a kernel, so ask for it before starting a call. */
export function planFor(machine: Machine, frameLength: number): FftPlan {
  const known = plansByMachine.get(machine)?.get(frameLength);
  if (known) return known;
  if (!Number.isInteger(frameLength) || frameLength < 1 || frameLength > MAX_FRAME_LENGTH) {
    machine.fail(`a frame has 1 to ${MAX_FRAME_LENGTH} samples, not ${frameLength}`);
  }
  const plans = plansByMachine.get(machine) ?? new Map<number, FftPlan>();
  plansByMachine.set(machine, plans);
  if (plans.size === CACHED_PLANS) {
    const [oldest] = plans.values();
    plans.delete(oldest.frameLength);
    oldest.free();
  }
  const plan = new FftPlan(machine, frameLength);
  plans.set(frameLength, plan);
  return plan;
}
