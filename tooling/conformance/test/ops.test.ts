import { cpu } from "@melisma/backend-cpu";
import { dropout, noGrad, Random, scope } from "@melisma/tensor";
import { expect, test } from "vitest";
import { opCases } from "../src/ops/cases.ts";
import { checkOps } from "../src/ops/check.ts";
import { references, relativeError, wave } from "../src/ops/reference.ts";

const double = { backend: cpu(), dtype: "float64" } as const;
const STEP = 1e-6;

function slopeOf(loss, x) {
  const values = x.dataSync();
  return values.map((value, index) => {
    const [above, below] = [STEP, -STEP].map((shift) => {
      x.assign(values.with(index, value + shift));
      return noGrad(() => scope(() => loss().itemSync()));
    });
    x.assign(values);
    return (above - below) / (2 * STEP);
  });
}

function expectGradientsToMatchDifferences(run, shapes, only?: number) {
  scope(() => {
    const inputs = shapes.map((shape, turn) =>
      wave(shape, turn, double).requireGrad((only ?? turn) === turn),
    );
    const loss = () => {
      const output = run(...inputs.map((x) => x.clone()));
      return output.mul(wave(output.shape, 9, double)).sum();
    };
    const total = scope(loss);
    if (total.requiresGrad) total.backward();
    for (const x of inputs.filter((input) => input.requiresGrad)) {
      expect(relativeError((x.grad ?? x.fullLike(0)).dataSync(), slopeOf(loss, x))).toBeLessThan(1e-7);
    }
  });
}

test("cpu gives PyTorch's values and gradients", async () => {
  expect(await checkOps(cpu())).toEqual([]);
});

// The running statistics depend on the input, yet by definition pass it no gradient.
const differentiable = Object.keys(opCases).filter((name) => name !== "batchNorm, running statistics");

test.each(differentiable)("the gradient of %s matches finite differences", (name) => {
  const { inputShapes } = references[name];
  // One input at a time, as an op saves less when fewer need gradients.
  for (const only of inputShapes.keys()) expectGradientsToMatchDifferences(opCases[name], inputShapes, only);
});

test("the gradient of dropout matches finite differences", () => {
  expectGradientsToMatchDifferences((x) => dropout(x, 0.4, new Random(1)), [[4, 5]]);
});
