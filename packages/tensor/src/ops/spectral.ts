import type { View } from "../backend.ts";
import { alias, allocate, dense, filled, reshaped } from "../layout.ts";
import { apply, type Op, requireTensor } from "../op.ts";
import { replaced, requireInteger, requireShape, spliced } from "../shape.ts";
import type { Tensor } from "../tensor.ts";
import { formatShape, sizeOf, viewOf } from "../view.ts";
import { requireFloats } from "./promote.ts";

/** The two parts of complex numbers, of one shape. */
export interface Spectrum {
  readonly real: Tensor;
  readonly imag: Tensor;
}

function asRows(x: Tensor): View {
  const rows = reshaped(x, [sizeOf(x.shape.slice(0, -1)), x.dim(-1)]);
  return rows.strides[1] === 1 ? rows : dense(rows);
}

/** Adds `pieces` [..., count, length] into the dense `signals` [..., samples]. */
function addOverlapping(signals: Tensor, pieces: Tensor, hop: number): void {
  const shape = pieces.shape.slice(-2);
  const source = dense(pieces);
  const covered = (shape[0] - 1) * hop + shape[1];
  for (let row = 0; row * sizeOf(shape) < pieces.size; row++) {
    const target = viewOf(signals, [covered], row * signals.dim(-1));
    signals.backend.overlapAdd(target, viewOf(source, shape, row * sizeOf(shape)), hop);
  }
}

const framesOp: Op<"frames", [Tensor]> = {
  name: "frames",
  run([x], { length, hop }) {
    requireInteger("The frame length", length, 1);
    requireInteger("The hop", hop, 1);
    if (x.dim(-1) < length) {
      throw new RangeError(
        `A signal of ${formatShape(x.shape)} is shorter than one frame of ${length}. Pad it first.`,
      );
    }
    const last = x.rank - 1;
    const count = Math.floor((x.shape[last] - length) / hop) + 1;
    const step = x.strides[last];
    return {
      outputs: [
        alias(x, spliced(x.shape, last, 1, count, length), spliced(x.strides, last, 1, hop * step, step)),
      ],
      backward: ([gradient], [toX]) => toX && addOverlapping(toX.accumulator(), gradient, hop),
    };
  },
};

/** The whole frames of `signal` [..., samples], as a view of [..., count, length]. */
export function frames(signal: Tensor, length: number, hop: number): Tensor {
  return apply(framesOp, [signal], { length, hop })[0];
}

const overlapAddOp: Op<"overlapAdd", [Tensor]> = {
  name: "overlapAdd",
  run([x], { hop }) {
    requireFloats("overlapAdd", [x]);
    requireInteger("The hop", hop, 1);
    requireInteger("The number of frames", x.dim(-2), 1);
    const length = x.dim(-1);
    const out = filled(spliced(x.shape, x.rank - 2, 2, (x.dim(-2) - 1) * hop + length), 0, x);
    addOverlapping(out, x, hop);
    return { outputs: [out], backward: ([gradient], [toX]) => toX?.add(frames(gradient, length, hop)) };
  },
};

/** Sums `pieces` [..., count, length], each `hop` after the last, into [..., (count - 1) * hop + length]. */
export function overlapAdd(pieces: Tensor, hop: number): Tensor {
  return apply(overlapAddOp, [pieces], { hop })[0];
}

/** For each bin, the share of the inverse transform that it makes: all but 0 Hz and Nyquist count twice. */
function binWeights(length: number, like: Tensor): Tensor {
  const weights = filled([Math.floor(length / 2) + 1], 1 / length, like);
  like.backend.fill(weights.slice(0, 1, Math.ceil(length / 2)), 2 / length);
  return weights;
}

const rfftOp: Op<"rfft", [Tensor]> = {
  name: "rfft",
  run([x]) {
    requireFloats("rfft", [x]);
    const length = x.dim(-1);
    requireInteger("The length of an FFT", length, 1);
    const shape = replaced(x.shape, x.rank - 1, Math.floor(length / 2) + 1);
    const outputs = [allocate(shape, x), allocate(shape, x)];
    x.backend.rfft({ real: asRows(outputs[0]), imag: asRows(outputs[1]) }, asRows(x));
    return {
      outputs,
      backward(gradients: (Tensor | undefined)[], [toX]) {
        const weights = binWeights(length, x);
        const [real, imag] = gradients.map((gradient) => gradient?.div(weights) ?? filled(shape, 0, x));
        toX?.add(irfft({ real, imag }, length));
      },
    };
  },
};

/** The unscaled DFT along the last axis, of any length n: floor(n / 2) + 1 bins. */
export function rfft(x: Tensor): Spectrum {
  const [real, imag] = apply(rfftOp, [x], {});
  return { real, imag };
}

const irfftOp: Op<"irfft", [Tensor, Tensor]> = {
  name: "irfft",
  run([real, imag], { length }) {
    requireFloats("irfft", [real, imag]);
    requireInteger("The length of an FFT", length, 1);
    const shape = replaced(real.shape, real.rank - 1, Math.floor(length / 2) + 1);
    for (const each of [real, imag]) requireShape(`The spectrum of ${length} samples`, each, shape);
    const out = allocate(replaced(shape, real.rank - 1, length), real);
    out.backend.irfft(asRows(out), { real: asRows(real), imag: asRows(imag) });
    return {
      outputs: [out],
      backward([gradient], [toReal, toImag]) {
        const weights = binWeights(length, gradient);
        const spectrum = rfft(gradient);
        toReal?.add(spectrum.real.mul(weights));
        toImag?.add(spectrum.imag.mul(weights));
      },
    };
  },
};

/** The inverse of {@link rfft}. The length is taken to be even unless given. */
export function irfft({ real, imag }: Spectrum, length?: number): Tensor {
  for (const each of [real, imag]) requireTensor("irfft", each);
  return apply(irfftOp, [real, imag], { length: length ?? 2 * (real.dim(-1) - 1) })[0];
}
