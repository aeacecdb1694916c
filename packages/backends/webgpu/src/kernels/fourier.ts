// The complex DFT of any length, on signals [count, size, 2]: Stockham passes for a length made of small factors,
// and Bluestein's convolution with a chirp for the rest.
import { type View, viewOf } from "@melisma/tensor/backend";
import type { Machine } from "../machine.ts";
import { forEachElement, numbered, type Shader, THREADS, unflatten } from "../wgsl/assemble.ts";

const RADICES = [8, 4, 2, 3, 5, 7];
const MAX_PLANS = 16;

/** Defines `name(…)`, which gives a complex element of an operand whose last axis is its two parts. */
export function complexGetter(name: string, ...axes: string[]): string {
  const declared = axes.map((axis) => `${axis}: i32`);
  return `fn ${name}(${declared}) -> vec2f { return vec2(get_${name}(${axes}, 0), get_${name}(${axes}, 1)); }\n`;
}

export const SET_COMPLEX: string = /* wgsl */ `
fn put(frame: i32, i: i32, value: vec2f) { set_out(frame, i, 0, value.x); set_out(frame, i, 1, value.y); }`;

/** `term` times exp(-2πi × turns), without multiplying where that is a quarter turn. */
function turned(term: string, turns: number): string {
  const quarters = [term, `vec2(${term}.y, -${term}.x)`, `(-${term})`, `vec2(-${term}.y, ${term}.x)`];
  const angle = -2 * Math.PI * turns;
  return quarters[4 * turns] ?? `complexProduct(${term}, vec2f(${Math.cos(angle)}, ${Math.sin(angle)}))`;
}

/** Joins `radix` transforms of length `p.done` into one. Each thread does one butterfly. */
function pass(radix: number): Shader {
  const load = (q: number): string => {
    const value = `x(frame, j + ${q} * butterflies)`;
    return `let v${q} = ${q === 0 ? value : `complexProduct(${value}, twiddles(${q} * turn))`};`;
  };
  const store = (r: number): string => {
    const terms = numbered(radix, (q) => turned(`v${q}`, ((q * r) % radix) / radix));
    return `put(frame, first + ${r} * p.done, ${terms.join(" + ")});`;
  };
  return {
    name: `FFT pass of ${radix}`,
    source: () => /* wgsl */ `
${complexGetter("x", "frame", "i")}${complexGetter("twiddles", "i")}${SET_COMPLEX}
fn run(group: i32, thread: i32) {
  let butterflies = p.x_size1 / ${radix};
  ${unflatten("group * THREADS + thread", ["frame", "j"], ["butterflies"])}
  if (frame >= p.x_size0) { return; }
  let k = j % p.done;
  let turn = k * (butterflies / p.done);
  let first = (j - k) * ${radix} + k;
  ${numbered(radix, load).join("\n")}
  ${numbered(radix, store).join("\n")}
}`,
  };
}

/** The conjugate makes the next forward transform an inverse one. */
const FILTER: Shader = {
  name: "FFT chirp filter",
  source: () =>
    complexGetter("x", "frame", "i") +
    complexGetter("response", "i") +
    SET_COMPLEX +
    forEachElement(
      "x",
      ["frame", "i"],
      "put(frame, i, complexProduct(x(frame, i), response(i)) * vec2(1, -1));",
    ),
};

/** Undefined if the length has a prime factor above 7. */
function radicesOf(length: number): number[] | undefined {
  const radices: number[] = [];
  let rest = length;
  for (const radix of RADICES) for (; rest % radix === 0; rest /= radix) radices.push(radix);
  return rest === 1 ? radices : undefined;
}

/** The length of the signals on which a transform of `n` points works. */
export function workingSize(n: number): number {
  return radicesOf(n) ? n : 2 ** Math.ceil(Math.log2(2 * n - 1));
}

/** [count, 2], computed here in double precision. */
function phasors(count: number, turnsAt: (i: number) => number): Float32Array {
  const values = new Float32Array(2 * count);
  for (let i = 0; i < count; i++) {
    const angle = -2 * Math.PI * turnsAt(i);
    values[2 * i] = Math.cos(angle);
    values[2 * i + 1] = Math.sin(angle);
  }
  return values;
}

/**
 * To transform `n` points, multiply them by `chirp`, pad them with zeros to `size`, and call `run`. Bin `k` is then
 * `chirp[k]` times element `k`, whose imaginary part is first multiplied by `imaginarySign`.
 */
class Transform {
  readonly size: number;
  readonly chirp: View;
  readonly imaginarySign: 1 | -1;
  readonly #machine: Machine;
  readonly #radices: readonly number[];
  readonly #tables: View[] = [];
  readonly #twiddles: View;
  readonly #response: View | undefined;

  constructor(machine: Machine, n: number) {
    const size = workingSize(n);
    this.size = size;
    this.#machine = machine;
    this.#radices = radicesOf(size) ?? [];
    this.#twiddles = this.#table(phasors(size, (i) => i / size));
    this.imaginarySign = size === n ? 1 : -1;
    if (size === n) {
      this.chirp = machine.complexOnes(n);
      return;
    }
    const chirp = phasors(n, (i) => ((i * i) % (2 * n)) / (2 * n));
    const filter = new Float32Array(2 * size);
    for (let i = 0; i < n; i++) {
      const mirror = (size - i) % size;
      filter[2 * i] = filter[2 * mirror] = chirp[2 * i] / size;
      filter[2 * i + 1] = filter[2 * mirror + 1] = -chirp[2 * i + 1] / size;
    }
    this.chirp = this.#table(chirp);
    const pair = [filter, filter].map((values) => viewOf(this.#table(values), [1, size, 2]));
    this.#response = viewOf(this.#passes(pair)[0], [size, 2]);
  }

  /** Overwrites both signals, and gives the one that holds the result. */
  run(signal: View, spare: View): View {
    const [x, out] = this.#passes([signal, spare]);
    if (!this.#response) return x;
    this.#machine.dispatch({
      shader: FILTER,
      outputs: { out },
      inputs: { x, response: this.#response },
      workgroups: Math.ceil((x.shape[0] * this.size) / THREADS),
    });
    return this.#passes([out, x])[0];
  }

  free(): void {
    for (const { storage } of this.#tables) this.#machine.free(storage);
  }

  /** Takes the signal and a spare, and gives the spectrum and the spare. */
  #passes([x, out]: View[]): View[] {
    let done = 1;
    for (const radix of this.#radices) {
      this.#machine.dispatch({
        shader: pass(radix),
        outputs: { out },
        inputs: { x, twiddles: this.#twiddles },
        integers: { done },
        workgroups: Math.ceil((x.shape[0] * this.size) / radix / THREADS),
      });
      done *= radix;
      [x, out] = [out, x];
    }
    return [x, out];
  }

  #table(values: Float32Array): View {
    const table = this.#machine.empty([values.length / 2, 2]);
    this.#tables.push(table);
    this.#machine.write(table.storage, 0, values);
    return table;
  }
}

const recent = new WeakMap<Machine, Map<number, Transform>>();

/** It is valid until the next call. */
export function transformOf(machine: Machine, n: number): Transform {
  const plans = recent.get(machine) ?? new Map<number, Transform>();
  recent.set(machine, plans);
  const transform = plans.get(n) ?? new Transform(machine, n);
  plans.delete(n);
  plans.set(n, transform);
  if (plans.size > MAX_PLANS) {
    const [[length, oldest]] = plans;
    plans.delete(length);
    oldest.free();
  }
  return transform;
}
