// The kernels and options that no tensor op reaches. The rest meet PyTorch in tooling/conformance.
import { uniformAt, viewOf, Workspace } from "@melisma/tensor/backend";
import { afterEach, expect, test } from "vitest";
import { cpu } from "../src/index.ts";

const backend = cpu();
const space = new Workspace(backend);
afterEach(() => {
  space[Symbol.dispose]();
  expect(backend.liveBytes).toBe(0);
});

const noise = (length, key = 0) => Float32Array.from({ length }, (_, i) => 2 * uniformAt(length, key, i) - 1);
const valuesOf = (view) => [...backend.hostArray(view.storage)];
const near = (values, digits = 4) => Array.from(values, (value: number) => expect.closeTo(value, digits));
const row = (values) => space.upload(values, [1, values.length]);

test.each([1, 2, 3, 4, 8, 15, 400, 1009, 1024, 17640])(
  "an FFT of %i is the windowed DFT, and inverts",
  (n) => {
    const [signal, window] = [noise(n), noise(n, 1)];
    const bins = Math.floor(n / 2) + 1;
    const [real, imag, magnitude, power] = [0, 1, 2, 3].map(() => space.empty([1, bins]));
    const taper = space.upload(window);
    backend.rfft({ real, imag }, row(signal), taper);
    backend.rfftMagnitude(magnitude, row(signal), 1, taper);
    backend.rfftMagnitude(power, row(signal), 2, taper);
    for (const bin of [0, 1 % bins, Math.floor(bins / 3), bins - 1]) {
      const [a, b] = [Math.cos, Math.sin].map((wave) =>
        signal.reduce((sum, x, i) => sum + x * window[i] * wave((-2 * Math.PI * bin * i) / n), 0),
      );
      expect([real, imag, magnitude, power].map((view) => valuesOf(view)[bin])).toEqual(
        near([a, b, Math.hypot(a, b), a * a + b * b], 3),
      );
    }
    const back = space.empty([1, n]);
    backend.irfft(back, { real, imag }, taper);
    expect(Math.max(...valuesOf(back).map((x, i) => Math.abs(x - signal[i] * window[i] ** 2)))).toBeLessThan(
      1e-6,
    );
  },
);

test("irfft with magnitudes keeps each phase, and gives a silent bin phase 0", () => {
  const [actual, expected] = [space.empty([1, 6]), space.empty([1, 6])];
  backend.irfft(
    actual,
    { real: row([-2, 3, 0, 1]), imag: row([0, 4, -1e-20, 0]) },
    undefined,
    row([1, 10, 7, 2]),
  );
  backend.irfft(expected, { real: row([-1, 6, 7, 2]), imag: row([0, 8, 0, 0]) });
  expect(valuesOf(actual)).toEqual(near(valuesOf(expected)));
});

test("a banded product reads only each panel's rows, of overlapping input rows", () => {
  const out = space.empty([2, 9]);
  const weights = [...[1, 2, 3, 4, 5, 6, 7, 8], ...Array(8).fill(10), ...Array(8).fill(-1)];
  backend.bandedMatmul(out, viewOf(space.upload([1, 2, 3, 4]), [2, 3], 0, [1, 1]), {
    bands: space.upload(Int32Array.of(0, 2, 2, 1), [2, 2]),
    weights: space.upload(weights, [3, 8]),
  });
  expect(valuesOf(out)).toEqual([21, 22, 23, 24, 25, 26, 27, 28, -3, 32, 34, 36, 38, 40, 42, 44, 46, -4]);
});

test("Adam's first step moves each parameter by the learning rate, after the decay", () => {
  const [parameter, mean, variance] = [
    [1, 2],
    [0, 0],
    [0, 0],
  ].map((values) => space.upload(values));
  const step = {
    stepSize: 0.1 / 0.1,
    beta1: 0.9,
    beta2: 0.99,
    varianceCorrection: 10,
    epsilon: 1e-8,
    decay: 0.5,
  };
  backend.adam(parameter, mean, variance, space.upload([3, -20]), step);
  expect([parameter, mean, variance].map(valuesOf)).toEqual([
    near([0.4, 1.1]),
    near([0.3, -2]),
    near([0.09, 4]),
  ]);
});

test("in a reduction NaN wins, and then the first of equals", () => {
  const x = space.upload([1, 5, 5, 9, Number.NaN, Number.NaN], [2, 3, 1]);
  const [places, least] = [space.empty([2, 1], "int32"), space.empty([2, 1])];
  backend.reduce("argmax", places, x);
  backend.reduce("min", least, x);
  expect([places, least].map(valuesOf)).toEqual([
    [1, 1],
    [1, Number.NaN],
  ]);
});

test("bad views throw", () => {
  const x = space.zeros([2, 3]);
  const freed = { ...x, storage: backend.allocate("float32", 6) };
  backend.free(freed.storage);
  expect(() => backend.copy(x, freed)).toThrow("has been freed");
  expect(() => backend.free(freed.storage)).toThrow("has been freed");
  expect(() => backend.copy(x, viewOf(x, [2, 3], 1))).toThrow(
    "elements 1 to 6 is out of bounds in a storage of 6",
  );
  expect(() => backend.copy(x, viewOf(x, [3, 2]))).toThrow("Expected a view of [2, 3], but got [3, 2]");
  expect(() => backend.softmax(x, viewOf(x, [2, 3], 0, [1, 2]), false)).toThrow("Expected a dense view");
  expect(() => backend.unary("exp", x, space.zeros([2, 3], "int32"))).toThrow("Expected a float view");
});
