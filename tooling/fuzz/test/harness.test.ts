import { expect, test } from "vitest";
import { supervise } from "../src/supervise.ts";

const job = { module: new URL("faulty-targets.ts", import.meta.url).href, seed: 1, first: 0 };

test("tells each kind of fault from a clear refusal", async () => {
  const { accepted, refused, findings } = await supervise({ ...job, name: "assorted", end: 6 }, 30, 64);
  expect({ accepted, refused }).toEqual({ accepted: 1, refused: 1 });
  expect(findings.map(({ index, flaw }) => `${index}: ${flaw}`)).toEqual([
    expect.stringMatching(/^2: an unclear error: Offset is outside/),
    "3: it allocates 1073741824 bytes for an input of 1",
    "4: the audio holds NaN or infinity",
    "5: it fills the heap",
  ]);
});

test("stops a case that hangs", async () => {
  const { findings } = await supervise({ ...job, name: "assorted", first: 6, end: 7 }, 0.2);
  expect(findings).toEqual([{ index: 6, flaw: "it hangs" }]);
});

test("notices quadratic time", async () => {
  const { findings } = await supervise({ ...job, name: "quadratic", end: 1 }, 60);
  expect(findings).toEqual([{ index: 0, flaw: expect.stringMatching(/worse than linear/) }]);
});
