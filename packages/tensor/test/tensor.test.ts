import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import {
  arange,
  attention,
  batchNorm,
  cat,
  conv1d,
  dropout,
  embedding,
  frames,
  linear,
  maxPool1d,
  ones,
  Random,
  scope,
  stack,
  tensor,
  where,
  zeros,
} from "../src/index.ts";
import { backend, expectNoLeaks, of, valuesOf, watched } from "./setup.ts";

expectNoLeaks();
const scoped = (name, body) => test(name, () => scope(() => void body()));

describe("creating and reading", () => {
  scoped("takes numbers, nested arrays and typed arrays", () => {
    expect(of(3).shape).toEqual([]);
    expect(
      of([
        [1, 2],
        [3, 4],
        [5, 6],
      ]).shape,
    ).toEqual([3, 2]);
    expect(of([new Float32Array(4), new Float32Array(4)]).shape).toEqual([2, 4]);
    expect(inspect(of(Int32Array.of(1, 2, 3, 4), { shape: [-1, 2] }))).toBe("Tensor int32 [2, 2] on cpu");
    expect(valuesOf(of([]))).toEqual([]);
    expect(`${tensor([1, 0], of(Int32Array.of(1, 2, 3)))}`).toBe("Tensor int32 [2] on cpu");
  });

  test("a read gives the values at the call, even if the tensor is then freed", async () => {
    const pending = scope(() => {
      const x = arange(4, { backend });
      const values = x.flip(0).data();
      x.assign(0);
      return values;
    });
    expect([...(await pending)]).toEqual([3, 2, 1, 0]);
  });

  scoped("int32 stays exact, and widens only where it must", () => {
    const large = of(Int32Array.of(2 ** 25 + 1));
    expect(valuesOf(large.add(2))).toEqual([2 ** 25 + 3]);
    const small = of(Int32Array.of(1, 2));
    expect(
      [small.mul(2), small.lt(2), small.mul(0.5), small.div(2), small.add(of([1])), small.sum()].map(
        (x) => x.dtype,
      ),
    ).toEqual(["int32", "int32", "float32", "float32", "float32", "float32"]);
    expect(valuesOf(of([1.9, -1.9]).to("int32"))).toEqual([1, -1]);
    expect(valuesOf(where(small.gt(1), 0.5, -Infinity))).toEqual([-Infinity, 0.5]);
  });
});

describe("views", () => {
  scoped("allocate nothing", () => {
    const { backend, count } = watched();
    const x = zeros([4, 6, 8], { backend });
    frames(
      x
        .transpose(0, 1)
        .slice(0, 1, 5, 2)
        .unflatten(2, [2, 4])
        .flip(1)
        .unsqueeze(0)
        .expand([3, -1, -1, -1, -1]),
      2,
      1,
    );
    x.slice(1, 0, 3).reshape([2, 2, 24]).select(0, 1);
    expect(count("allocate")).toBe(1);
  });

  scoped("any reshape of any view equals that of its copy", () => {
    const random = new Random(1);
    for (let round = 0; round < 300; round++) {
      let x = arange(96, { backend }).reshape([2, 4, 1, 3, 4]);
      if (random.next() < 0.5) x = x.transpose(random.integer(5), random.integer(5));
      if (random.next() < 0.5) x = x.flip(random.integer(5));
      if (random.next() < 0.5) x = x.slice(random.integer(5), 0, undefined, 2);
      const shape = [];
      for (let left = x.size; left > 1; left /= shape.at(-1)) {
        shape.push(random.shuffle([2, 3, 4, 6, 8]).find((size) => left % size === 0));
      }
      expect(valuesOf(x.reshape(shape))).toEqual(valuesOf(x.clone()));
    }
  });

  scoped("show changes made in place, which may overlap their source", () => {
    const cache = zeros([2, 3], { backend });
    cache.select(1, 1).assign([1, 2]);
    cache
      .slice(1, 2)
      .assign(of(5))
      .addInPlace(of([[1], [2]]), 2)
      .mulInPlace(2);
    expect(valuesOf(cache)).toEqual([0, 1, 14, 0, 2, 18]);
    expect(valuesOf(cache.assign(cache.flip(1)))).toEqual([14, 1, 0, 18, 2, 0]);
  });
});

describe("memory", () => {
  test("a scope spares what it returns or keeps, and a view outlives its base", () => {
    const kept = [];
    const result = scope(() => {
      kept.push(of([1]).keep());
      return { parts: [scope(() => of([1, 2, 3]).mul(2).slice(0, 1))], named: new Map([["a", of(7)]]) };
    });
    const survivors = [...kept, ...result.parts, result.named.get("a")];
    expect(survivors.map(valuesOf)).toEqual([[1], [4, 6], [7]]);
    for (const x of survivors) x.dispose();
  });

  test("a scope that throws frees everything", () => {
    expect(() =>
      scope(() =>
        of([1, 2])
          .exp()
          .add(of([1, 2, 3])),
      ),
    ).toThrow("Shapes [2] and [3] do not broadcast");
  });

  test("outside a scope, an op leaves only its result", () => {
    using x = ones([2, 3, 4], { backend });
    using result = attention(x, x, x, { causal: true });
    using again = result.contiguous();
    expect(again).not.toBe(result);
  });

  test("a freed tensor says so", () => {
    using base = of([1, 2]);
    const view = base.flip(0);
    view.dispose();
    view.dispose();
    for (const use of [
      () => view.exp(),
      () => base.add(view),
      () => view.dataSync(),
      () => view.keep(),
      () => view.assign(0),
    ]) {
      expect(use).toThrow("has been freed");
    }
  });
});

describe("random numbers", () => {
  scoped("go on from a saved state, and differ between seeds", () => {
    const draw = (random) => [random.next(), ...valuesOf(random.normal([3], { backend }))];
    const random = new Random(5);
    draw(random);
    const restored = new Random(0);
    restored.state = JSON.parse(JSON.stringify(random.state));
    expect(draw(restored)).toEqual(draw(random));
    const all = [0, 1, 2, -1, 2 ** 32].flatMap((seed) => draw(new Random(seed)));
    expect(new Set(all).size).toBe(all.length);
  });

  scoped("have the stated distributions", () => {
    const random = new Random(2);
    const normal = random.normal([20_000], { backend }, 3, 2);
    expect(normal.mean().itemSync()).toBeCloseTo(3, 1);
    expect(normal.variance().sqrt().itemSync()).toBeCloseTo(2, 1);
    expect(normal.gt(5).mean().itemSync()).toBeCloseTo(0.159, 2);
    const dropped = dropout(ones([20_000], { backend }), 0.2, random);
    expect(new Set(valuesOf(dropped))).toEqual(new Set([0, 1.25]));
    expect(dropped.eq(0).mean().itemSync()).toBeCloseTo(0.2, 2);
  });
});

const z = (...shape) => zeros(shape, { backend });

test.each([
  [() => tensor([1], undefined), "needs a back end"],
  [() => of([[1, 2], [3]]), "rows differ in length"],
  [() => of(["1"]), "holds numbers, but got string"],
  [() => z(2, -1), "but got [2, -1]"],
  [() => z(2, 3).reshape([4, -1]), "Cannot reshape [2, 3] to [4, -1]"],
  [() => z(2, 3).sum(2), "no axis 2 in a tensor of shape [2, 3]"],
  [() => z(2, 3).select(1, 3), "Index 3 is out of range"],
  [() => z(2, 3).permute([0, 0]), "each axis of [2, 3] once"],
  [() => z(2, 3).matmul(z(2, 3)), "Cannot multiply [2, 3] by [2, 3]"],
  [() => z(2).add([1, 2]), "takes tensors, but got a value of type Array"],
  [() => z(2).add(undefined), "takes tensors, but got undefined"],
  [() => z(2).add(zeros([2], { backend: watched().backend })), "two back ends"],
  [() => z(0).max(), "empty axis"],
  [() => z(2).item(), "needs one element"],
  [() => z(3).pad(0, 3, 0, "reflect"), "needs 4 elements, but has 3"],
  [() => z(1).expand([3]).assign(1), "cannot be changed in place"],
  [() => cat([z(2, 3), z(3, 3)], 1), "Cannot join [2, 3] and [3, 3] along axis 1"],
  [() => stack([]), "at least one tensor"],
  [() => linear(z(2, 3), z(3, 4)), "needs a weight of [outputs, 3], but got [3, 4]"],
  [() => conv1d(z(1, 2, 5), z(4, 3, 3)), "do not agree on the channels"],
  [() => conv1d(z(1, 2, 2), z(4, 2, 3)), "leave no output"],
  [() => conv1d(z(2, 5), z(4, 2, 3)), "[batch, channels, length], but got [2, 5]"],
  [() => maxPool1d(z(1, 1, 4), 2, { stride: 0 }), "stride must be a whole number of at least 1, but got 0"],
  [() => embedding(z(2), z(4, 3)), "takes int32 indices"],
  [() => embedding(of(Int32Array.of(4)), z(4, 3)), "Index 4 is out of range"],
  [() => batchNorm(z(1, 3), { training: true }), "more than one value for each channel"],
  [() => dropout(z(2), 1.5, new Random(0)), "from 0 to 1, but got 1.5"],
  [() => new Random(0.5), "seed must be a whole number"],
  [async () => z(1), "cannot take an async function"],
])("refusal %# names its cause", (step, message) => {
  expect(() => scope(step)).toThrow(message);
});
