import { cpu } from "@melisma/backend-cpu";
import { wasm } from "@melisma/backend-wasm";
import { CompactWeight, noGrad, Random, scope, tensor, trace } from "@melisma/tensor";
import { describe, expect, test } from "vitest";
import { Linear, LstmCell, Module } from "../src/index.ts";

class Net extends Module {
  cell = new LstmCell(37, 64);
  head = new Linear(64, 21);
  forward(x) {
    return scope(() =>
      this.head.forward(this.cell.forward(x, this.cell.forward(x)).hidden, { reluSlope: 0.1 }),
    );
  }
}

const run = (net, rows) =>
  scope(() =>
    noGrad(() => net.forward(new Random(1).normal([rows, 37], { backend: net.backend }))).dataSync(),
  );
const distance = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

describe.each([cpu(), wasm()])("on $name", (backend) => {
  test.each([
    ["float16", 0.55, 2e-4],
    ["int8", 0.31, 4e-3],
  ])("%s takes %f of the memory and stays within %f", async (precision, share, tolerance) => {
    const baseline = backend.liveBytes;
    const net = new Net().initialize({ backend });
    const full = backend.liveBytes - baseline;
    const exact = [1, 30].map((rows) => run(net, rows));
    await net.compact(precision);
    const rounded = [1, 30].map((rows) => run(net, rows));
    expect(backend.liveBytes - baseline).toBeLessThan(share * full);
    for (const turn of [0, 1]) {
      expect(distance(rounded[turn], exact[turn])).toBeLessThan(tolerance);
      expect(distance(rounded[turn], exact[turn])).toBeGreaterThan(tolerance / 100);
    }

    const reloaded = await new Net().load(await net.stateDict(), { backend });
    expect(distance(run(reloaded, 1), rounded[0])).toBeLessThan(1e-6);
    for (const each of [net, reloaded]) each.dispose();
    expect(backend.liveBytes).toBe(baseline);
  });

  test("gradients and traces pass through a compact layer", async () => {
    using layer = await new Linear(2, 1, { bias: false }).load(
      { weight: { shape: [1, 2], data: Float32Array.of(3, -0.5) } },
      { backend },
    );
    await layer.compact("float16");
    using x = tensor([[1, 2]], { backend }).requireGrad();
    scope(() => layer.forward(x).sum().backward());
    expect([...x.grad.dataSync()]).toEqual([3, -0.5]);
    expect(layer.weight.trainable).toBe(false);
    using traced = trace((input) => layer.forward(input), [x]);
    expect(scope(() => traced.run(tensor([[2, 2]], { backend })).itemSync())).toBe(5);
  });
});

test("refuses what the precision cannot hold", async () => {
  using weight = tensor(
    [
      [1e5, Number.NaN],
      [0, 0],
    ],
    { backend: cpu() },
  );
  await expect(CompactWeight.from(weight, "int8")).rejects.toThrow("A weight of NaN cannot be kept as int8");
  await expect(CompactWeight.from(weight, "int4")).rejects.toThrow("float16 or int8, not int4");
});
