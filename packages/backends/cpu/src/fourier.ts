import FFT from "fft.js";

/** The unscaled DFT of `n` complex numbers, real and imaginary parts interleaved. */
export type Transform = (out: Float64Array, input: Float64Array) => void;

const MAX_CACHED_PLANS = 16;
const plans = new Map<number, Transform>();

function powerOfTwo(n: number): Transform {
  if (n === 1) return (out, input) => out.set(input);
  const fft = new FFT(n);
  return (out, input) => fft.transform(out, input);
}

/** `out = a * b`, over the first `count` complex numbers. `out` may be `a`. */
function multiply(out: Float64Array, a: Float64Array, b: Float64Array, count: number): void {
  for (let i = 0; i < 2 * count; i += 2) {
    const real = a[i] * b[i] - a[i + 1] * b[i + 1];
    out[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
    out[i] = real;
  }
}

/** Bluestein's algorithm: as jk = (j² + k² - (k - j)²) / 2, a DFT of any length is a convolution with a chirp. */
function bluestein(n: number): Transform {
  const size = 2 ** Math.ceil(Math.log2(2 * n - 1));
  const fft = new FFT(size);
  const chirp = new Float64Array(2 * n);
  const signal = new Float64Array(2 * size);
  for (let i = 0; i < n; i++) {
    const angle = (Math.PI * ((i * i) % (2 * n))) / n;
    chirp.set([Math.cos(angle), -Math.sin(angle)], 2 * i);
    for (const place of [i, (size - i) % size]) signal.set([Math.cos(angle), Math.sin(angle)], 2 * place);
  }
  const filter = new Float64Array(2 * size);
  fft.transform(filter, signal);

  const spectrum = new Float64Array(2 * size);
  return (out, input) => {
    multiply(signal.fill(0), input, chirp, n);
    fft.transform(spectrum, signal);
    multiply(spectrum, spectrum, filter, size);
    fft.inverseTransform(signal, spectrum);
    multiply(out, signal, chirp, n);
  };
}

export function transformOfLength(n: number): Transform {
  let plan = plans.get(n);
  if (!plan) {
    if (plans.size >= MAX_CACHED_PLANS) plans.clear();
    plan = (n & (n - 1)) === 0 ? powerOfTwo(n) : bluestein(n);
    plans.set(n, plan);
  }
  return plan;
}
