import { expect, test } from "vitest";
import { linear, lstmCell, noGrad, ones, Random, scope, stack, zeros } from "../src/index.ts";
import { backend, expectNoLeaks, of, valuesOf, watched } from "./setup.ts";

expectNoLeaks();
const scoped = (name, body) => test(name, () => scope(() => void body()));

scoped("gradients add up over calls, outlive scopes, and share no memory", () => {
  const [a, b] = [of([1, 2]).requireGrad(), of([3, 4]).requireGrad()];
  const seed = of([1, 10]);
  scope(() => a.add(b).backward(seed));
  scope(() => a.square().sum().backward());
  b.grad.mulInPlace(3);
  expect([a.grad, b.grad, seed].map(valuesOf)).toEqual([
    [3, 14],
    [3, 30],
    [1, 10],
  ]);
  a.zeroGrad();
  expect(a.grad).toBeUndefined();
});

scoped("noGrad, detach and requireGrad(false) stop gradients", () => {
  const x = of([2]).requireGrad();
  x.mul(x.detach())
    .mul(noGrad(() => x.add(1)))
    .backward();
  expect(valuesOf(x.grad)).toEqual([6]);
  expect(() => x.requireGrad(false).exp().backward()).toThrow("depends on no leaf");
});

scoped("a history is used once, unless retained", () => {
  const x = of([3]).requireGrad();
  const y = scope(() => x.square().square());
  y.backward(undefined, { retainGraph: true });
  y.backward();
  expect(() => y.add(x).backward()).toThrow("retainGraph");
  expect(valuesOf(x.grad)).toEqual([216]);
});

scoped("a value changed in place is noticed", () => {
  const x = of([3]).requireGrad();
  const y = x.square();
  expect(() => of([0]).assign(y)).toThrow("do not pass through a change in place");
  x.assign(1);
  expect(() => y.backward()).toThrow("changed in place");
});

test("a history that is never used is freed with its result, however deep", () => {
  using x = of([0.5]).requireGrad();
  const chain = () => {
    let y = x.tanh();
    for (let i = 0; i < 20_000; i++) y = y.tanh();
    return y;
  };
  scope(chain).dispose();
  scope(() => chain().backward());
  expect(x.grad.itemSync()).toBeGreaterThan(0);
});

scoped("a kernel that fails during backward leaves nothing behind", () => {
  const failing = Object.assign(Object.create(backend), {
    lstmCellGradient() {
      throw new Error("out of memory");
    },
  });
  const weight = ones([16, 4], { backend: failing }).requireGrad();
  const { hidden } = lstmCell(linear(ones([1, 4], weight), weight), zeros([1, 4], weight));
  expect(() => linear(hidden, weight).sum().backward()).toThrow("out of memory");
  expect(weight.grad).toBeUndefined();
  expect(weight.exp().requiresGrad).toBe(true);
});

scoped("backward frees activations as it passes them", () => {
  const { backend, log, reset } = watched();
  const x = ones([1000], { backend }).requireGrad();
  const before = backend.liveBytes;
  const loss = scope(() =>
    Array.from({ length: 20 })
      .reduce((y) => y.tanh(), x)
      .sum(),
  );
  const activations = backend.liveBytes - before;
  reset();
  loss.backward();
  expect(log.peakBytes - before).toBeLessThan(activations + 4100);
  expect(backend.liveBytes - before).toBe(4004);
});

scoped("slices add into one gradient", () => {
  const { backend, count, reset } = watched();
  const x = ones([50, 4], { backend }).requireGrad();
  const loss = stack(x.unbind()).sum();
  reset();
  loss.backward();
  expect(count("allocate")).toBe(2); // The seed, and the gradient.
  expect(new Set(valuesOf(x.grad))).toEqual(new Set([1]));
});

scoped("a weight used at every step gets its gradient from a few deep products", () => {
  const { backend, count, reset } = watched();
  const random = new Random(3);
  const [x, seed, weight] = [
    [700, 2, 8],
    [700, 2, 6],
    [6, 8],
  ].map((shape) => random.normal(shape, { backend, dtype: "float64" }));
  linear(x, weight.requireGrad()).backward(seed);
  const expected = valuesOf(weight.grad);
  weight.zeroGrad();
  const steps = stack(x.unbind().map((frame) => linear(frame, weight)));
  reset();
  steps.backward(seed);
  expect(count("matmul")).toBe(2);
  expect(valuesOf(weight.grad)).toEqual(expected.map((value) => expect.closeTo(value, 9)));
});

scoped("training lowers a loss with live bytes flat", () => {
  const x = new Random(4).normal([16, 3], { backend });
  const target = linear(x, of([[1, -2, 3]]));
  const weight = zeros([1, 3], { backend }).requireGrad();
  const bytes = new Set();
  for (let step = 0; step < 1000; step++) {
    scope(() => linear(x, weight).sub(target).square().mean().backward());
    weight.addInPlace(weight.grad, -0.05).zeroGrad();
    bytes.add(backend.liveBytes);
  }
  expect(bytes.size).toBe(1);
  expect(valuesOf(weight)).toEqual([1, -2, 3].map((value) => expect.closeTo(value, 4)));
});
