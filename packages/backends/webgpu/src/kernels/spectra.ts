import type { ComplexView, View } from "@melisma/tensor/backend";
import { Checks } from "../checks.ts";
import type { Machine } from "../machine.ts";
import { inPieces, launch } from "../pieces.ts";
import { part, type Range, windowsOver } from "../views.ts";
import { forEachElement, type Launch, type Shader, THREADS } from "../wgsl/assemble.ts";
import { complexGetter, SET_COMPLEX, transformOf, workingSize } from "./fourier.ts";

/** Frames are transformed in blocks of about this many complex numbers, which bounds the working memory. */
const BLOCK_POINTS = 2 ** 22;

/** Fills the signal. `steps` set `value` for point `i`, which is below `p.n`. */
function loader(name: string, steps: string): Shader {
  const body = /* wgsl */ `
  var value = vec2f();
  if (i < p.n) {
    ${steps}
    value = complexProduct(value, chirp(i));
  }
  put(frame, i, value);`;
  return {
    name,
    source: () => complexGetter("chirp", "i") + SET_COMPLEX + forEachElement("out", ["frame", "i"], body),
  };
}

/** Empties the signal. `steps` store `value` as point `i` of the output `out`. */
function storer(name: string, steps: string): Shader {
  const body = `let value = complexProduct(x(frame, i) * vec2(1, p.imaginarySign), chirp(i));\n${steps}`;
  return {
    name,
    source: () =>
      complexGetter("chirp", "i") +
      complexGetter("x", "frame", "i") +
      forEachElement("out", ["frame", "i"], body),
  };
}

/** The inverse transform is the forward transform of the conjugate. */
function spectrumLoader(name: string, adjust: string): Shader {
  return loader(
    name,
    /* wgsl */ `
    let bin = min(i, p.n - i);
    value = vec2(get_real(frame, bin), select(get_imag(frame, bin), 0.0, i == 0 || 2 * i == p.n));
    ${adjust}
    value.y = select(value.y, -value.y, i == bin);`,
  );
}

const LOAD_FRAMES = loader("rfft frames", "value.x = get_frames(frame, i) * get_window(i);");
const LOAD_SPECTRUM = spectrumLoader("irfft spectrum", "");
const LOAD_PHASES = spectrumLoader(
  "irfft phases",
  /* wgsl */ `
  let squared = dot(value, value);
  let isSilent = !isNan(squared) && squared < 1e-36;
  value = get_magnitude(frame, bin) * select(value / squareRoot(squared), vec2f(1, 0), isSilent);`,
);
const STORE_SPECTRUM = storer(
  "rfft spectrum",
  "set_out(frame, i, value.x); set_imag(frame, i, select(value.y, 0.0, i == 0 || 2 * i == p.n));",
);
const STORE_MAGNITUDE = storer("rfft magnitude", "set_out(frame, i, squareRoot(dot(value, value)));");
const STORE_POWER = storer("rfft power", "set_out(frame, i, dot(value, value));");
const STORE_FRAMES = storer("irfft frames", "set_out(frame, i, value.x / f32(p.n) * get_window(i));");

/** One end of a transform: its shader, its views [count, …], and the window if it applies one. */
interface End {
  readonly shader: Shader;
  readonly rows: Launch["inputs"];
  readonly window?: View;
}

function transformFrames(machine: Machine, [count, n]: readonly number[], from: End, to: End): void {
  if (count === 0) return;
  const transform = transformOf(machine, n);
  const { size, chirp, imaginarySign } = transform;
  const points = Math.min(BLOCK_POINTS, machine.limits.pageLength / 2);
  const block = Math.min(count, Math.max(1, Math.floor(points / size)));
  const cut = ({ rows }: End, frames: Range): Launch["inputs"] =>
    Object.fromEntries(Object.entries(rows).map(([name, view]) => [name, part(view, frames)]));
  const tablesOf = ({ window }: End): Launch["inputs"] => (window ? { chirp, window } : { chirp });

  machine.withTemporaries((temporary) => {
    const pair = [temporary([block, size, 2]), temporary([block, size, 2])];
    for (let start = 0; start < count; start += block) {
      const length = Math.min(block, count - start);
      const [signal, spare] = pair.map((view) => part(view, { start: 0, length }));
      launch(machine, {
        shader: from.shader,
        outputs: { out: signal },
        inputs: { ...cut(from, { start, length }), ...tablesOf(from) },
        integers: { n },
        workgroups: Math.ceil((length * size) / THREADS),
      });
      launch(machine, {
        shader: to.shader,
        outputs: cut(to, { start, length }),
        inputs: { x: transform.run(signal, spare), ...tablesOf(to) },
        integers: { n },
        floats: { imaginarySign },
      });
    }
  });
}

/** Gives the window, which is ones if there is none. */
function checkFrames(
  machine: Machine,
  check: Checks,
  frames: View,
  spectra: readonly View[],
  window: View | undefined,
): View {
  const [count, n] = check.axes(frames, 2);
  check.atLeast(1, "a frame's length", n);
  check.rows(frames, count, n);
  for (const view of spectra) check.rows(view, count, Math.floor(n / 2) + 1);
  const most = machine.limits.pageLength / 2;
  if (workingSize(n) > most) {
    check.fail(
      `WebGPU transforms up to ${most / 2} samples, or ${most} with no prime factor above 7, not ${n}`,
    );
  }
  return check.optional(window, [n], 1);
}

export function rfft(machine: Machine, { real, imag }: ComplexView, frames: View, taper?: View): void {
  const window = checkFrames(machine, new Checks(machine, "rfft"), frames, [real, imag], taper);
  const from = { shader: LOAD_FRAMES, rows: { frames }, window };
  transformFrames(machine, frames.shape, from, { shader: STORE_SPECTRUM, rows: { out: real, imag } });
}

export function rfftMagnitude(machine: Machine, out: View, frames: View, power: 1 | 2, taper?: View): void {
  const check = new Checks(machine, "rfftMagnitude");
  if (power !== 1 && power !== 2) check.fail(`the power is 1 or 2, not ${power}`);
  const window = checkFrames(machine, check, frames, [out], taper);
  const to = { shader: power === 1 ? STORE_MAGNITUDE : STORE_POWER, rows: { out } };
  transformFrames(machine, frames.shape, { shader: LOAD_FRAMES, rows: { frames }, window }, to);
}

export function irfft(
  machine: Machine,
  frames: View,
  { real, imag }: ComplexView,
  taper?: View,
  magnitude?: View,
): void {
  const from: End = magnitude
    ? { shader: LOAD_PHASES, rows: { real, imag, magnitude } }
    : { shader: LOAD_SPECTRUM, rows: { real, imag } };
  const window = checkFrames(machine, new Checks(machine, "irfft"), frames, Object.values(from.rows), taper);
  transformFrames(machine, frames.shape, from, { shader: STORE_FRAMES, rows: { out: frames }, window });
}

const OVERLAP_ADD: Shader = {
  name: "overlapAdd",
  source: () =>
    forEachElement(
      "out",
      ["i"],
      `let at = i + p.shift;
      var sum = get_out(i);
      let first = divideUp(max(at - p.frames_size1 + 1, 0), p.hop);
      for (var frame = first; frame < p.frames_size0 && frame * p.hop <= at; frame++) {
        sum += get_frames(frame, at - frame * p.hop);
      }
      set_out(i, sum);`,
    ),
};

export function overlapAdd(machine: Machine, out: View, frames: View, hop: number): void {
  const check = new Checks(machine, "overlapAdd");
  const [count, n] = check.axes(frames, 2);
  check.atLeast(1, "the hop and a frame's length", hop, n);
  check.rows(frames, count, n);
  check.dense(out, count === 0 ? out.shape : [(count - 1) * hop + n]);
  if (count === 0) return;
  inPieces(machine, [out.shape[0], n], (samples, columns) => {
    const rows = windowsOver(
      samples,
      { stride: hop, padding: -columns.start, extent: columns.length },
      count,
    );
    return {
      shader: OVERLAP_ADD,
      outputs: { out: part(out, samples) },
      inputs: { frames: part(frames, rows, columns) },
      updates: true,
      integers: { hop, shift: rows.padding },
    };
  });
}
