import { expect, test } from "vitest";
import { supervise } from "../src/supervise.ts";

const module = new URL("faulty-targets.ts", import.meta.url).href;
const run = async (name, first, end, ...limits) =>
  (await supervise({ module, seed: 1, spans: [{ name, first, end }] }, ...limits))[name];

test("tells each kind of fault from a clear refusal, and goes on after a crash", async () => {
  const { accepted, refused, findings } = await run("assorted", 0, 7, 30, 64);
  expect({ accepted, refused }).toEqual({ accepted: 2, refused: 1 });
  expect(findings.map(({ index, flaw }) => `${index}: ${flaw}`)).toEqual([
    expect.stringMatching(/^2: an unclear error: Offset is outside/),
    "3: it allocates 1073741824 bytes for an input of 1",
    "4: the audio holds NaN or infinity",
    "5: it fills the heap",
  ]);
});

test("stops a case that hangs", async () => {
  const { findings } = await run("assorted", 7, 8, 0.2);
  expect(findings).toEqual([{ index: 7, flaw: "it hangs" }]);
});

test("notices quadratic time", async () => {
  const { findings } = await run("quadratic", 0, 1, 60);
  expect(findings).toEqual([{ index: 0, flaw: expect.stringMatching(/worse than linear/) }]);
});
