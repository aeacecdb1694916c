import { readFileSync } from "node:fs";
import { arange, scope, tensor } from "@melisma/tensor";
import { openWeights } from "@melisma/tensor/files";
import { expect } from "vitest";

export function fixture(name) {
  return openWeights(readFileSync(new URL(`fixtures/${name}.safetensors`, import.meta.url)));
}

export function expectClose(actual, expected, what = "", tolerance = 1e-4) {
  expect(actual.length, what).toBe(expected.length);
  const worst = Array.from(expected).reduce(
    (most, value, i) => Math.max(most, Math.abs(actual[i] - value)),
    0,
  );
  expect(worst, what).toBeLessThanOrEqual(tolerance);
}

export async function readAll(file) {
  const entries = [...file.tensors.keys()].sort().map(async (name) => [name, await file.read(name)]);
  return Object.fromEntries(await Promise.all(entries));
}

/** The gradient that the oracle sent into every output. */
export function probe(like) {
  return scope(() => arange(like.size, like).cos().reshape(like.shape));
}

/** Compares outputs, gradients and buffers with one case of a fixture, and checks that nothing leaks. */
export async function expectAsPyTorch(file, backend, module, run = (...inputs) => module.forward(...inputs)) {
  const baseline = backend.liveBytes;
  await module.load(file.under("state"), { backend });
  const inputs = Object.values(await readAll(file.under("input"))).map(({ data, shape }) =>
    tensor(data, { backend, shape }).requireGrad(data instanceof Float32Array),
  );
  const expected = Object.values(await readAll(file.under("output")));
  const gradients = await readAll(file.under("gradient"));
  scope(() => {
    const outputs = [run(...inputs)].flat();
    expect(outputs.map((output) => output.shape)).toEqual(expected.map((output) => output.shape));
    for (const [i, output] of outputs.entries()) {
      expectClose(output.dataSync(), expected[i].data, `output ${i}`);
      output.backward(probe(output), { retainGraph: true });
    }
  });
  expect(Object.keys(gradients).length).toBeGreaterThan(0);
  for (const [stored, { data }] of Object.entries(gradients)) {
    const name = stored.replace(/parametrizations.weight.original(.)/, (_, i) => `weight_${"gv"[i]}`);
    expectClose(
      (inputs[name] ?? module.parameters().get(name).value).grad.dataSync(),
      data,
      `gradient ${name}`,
    );
  }
  const state = await module.stateDict();
  for (const [name, { data }] of Object.entries(await readAll(file.under("after")))) {
    if (!name.endsWith("num_batches_tracked")) expectClose(state[name].data, data, name);
  }
  for (const owner of [module, ...inputs]) owner.dispose();
  expect(backend.liveBytes).toBe(baseline);
}
