import { afterEach, beforeEach, expect } from "vitest";
import { cpu } from "../../backends/cpu/src/index.ts";
import { tensor } from "../src/index.ts";

export const backend = cpu();
export const of = (values, options = {}) => tensor(values, { backend, ...options });
export const valuesOf = (x) => [...x.dataSync()];

/** cpu, with a list of the kernels called and the most bytes that were ever live. */
export function watched() {
  const log = { calls: [] as string[], peakBytes: 0 };
  const spy = Object.create(backend);
  for (const [name, member] of Object.entries(backend)) {
    if (typeof member !== "function") continue;
    spy[name] = (...parameters) => {
      log.calls.push(name);
      log.peakBytes = Math.max(log.peakBytes, backend.liveBytes);
      return member(...parameters);
    };
  }
  const reset = () => Object.assign(log, { calls: [], peakBytes: 0 });
  return { backend: spy, log, reset, count: (name) => log.calls.filter((call) => call === name).length };
}

export function expectNoLeaks() {
  let baseline = 0;
  beforeEach(() => {
    baseline = backend.liveBytes;
  });
  afterEach(() => expect(backend.liveBytes).toBe(baseline));
}
