import assert from "node:assert/strict";
import { agreementOf } from "../worker/agreement.ts";
import type { Visit } from "./visit.ts";

async function run(visit: Visit, ending: RegExp): Promise<string> {
  await visit.press("Run");
  await visit.ends(/^Finished/);
  await visit.press("Copy");
  await visit.page.getByText("Copied as Markdown").waitFor();
  const report = await visit.page.evaluate<string>("navigator.clipboard.readText()");
  assert.doesNotMatch(report, /Failed|DISAGREES/);
  await visit.ends(ending);
  return report;
}

export async function benchmark(visit: Visit): Promise<void> {
  const reference = Float32Array.of(1, 2, 3);
  for (const wrong of [
    [1, 2, 3.1],
    [1, 2, NaN],
    [1, 2],
  ])
    assert(!agreementOf(Float32Array.from(wrong), reference).agrees);

  await visit.open("benchmark");
  await visit.page.getByText("This WebGPU adapter is software").waitFor();
  await visit.press("Run");
  await visit.control("rowheader", /^Matrix product/).waitFor();
  await visit.press("Cancel");
  await visit.ends(/^Cancelled/);

  // Whole models take too long on cpu and on SwiftShader.
  for (const name of [/^cpu/, /^WebGPU/, /^Kernels/]) await visit.control("checkbox", name).uncheck();
  assert.match(
    await run(visit, /agree in (\d) comparisons out of \1/),
    /\| Speech .* ms, reference \| .* ms, agrees/,
  );

  await visit.control("checkbox", /^Whole models/).uncheck();
  await visit.press("Run");
  await visit.ends(/nothing to measure/);
  for (const name of [/^cpu/, /^WebGPU/, /^Kernels/]) await visit.control("checkbox", name).check();
  const report = await run(visit, /agree in 15 comparisons out of 15/);
  assert.match(report, /- WebGPU: .*swiftshader.*\(a software adapter\)/i);
  assert.match(report, /\| Matrix product .* [1-9]\d* dispatch(es)?, 1 readback \|/);
  assert.equal((await visit.download("Download")).bytes.toString(), report);
  await visit.inspect("benchmark");
}
