import { cpu } from "@melisma/backend-cpu";
import { viewOf } from "@melisma/tensor/backend";
import { expect, test } from "vitest";
import { suites } from "../src/index.ts";

const withKernels = (kernels) => Object.assign(Object.create(cpu()), kernels);

test("cpu agrees with itself", async () => {
  expect(await suites.pool(cpu())).toEqual([]);
});

test("a wrong value is caught", async () => {
  const pool = (_, ...rest) => cpu().pool("average", ...rest);
  expect((await suites.pool(withKernels({ pool })))[0]).toMatch(/^pool max .* element 0 is/);
});

test("a write past the output is caught", async () => {
  const pool = (op, out, ...rest) => {
    cpu().pool(op, out, ...rest);
    cpu().fill(viewOf(out, [1], -1), 0);
  };
  expect((await suites.pool(withKernels({ pool })))[0]).toMatch(/read-only storage element 66 is 0/);
});

test("a kernel that accepts a freed view is caught", async () => {
  const pool = (...parameters) => {
    try {
      cpu().pool(...parameters);
    } catch {}
  };
  expect((await suites.pool(withKernels({ pool })))[0]).toMatch(/did not throw with view 0 .* freed/);
});
