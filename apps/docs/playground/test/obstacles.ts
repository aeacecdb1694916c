import assert from "node:assert/strict";
import type { Visit } from "./visit.ts";

/** With no graphics adapter, no cross-origin isolation, a microphone that is refused and a host that fails once. */
export async function obstacles(visit: Visit): Promise<void> {
  await visit.open("detect");
  await visit.page.getByText(/WebGPU is unavailable\. .*no graphics adapter/).waitFor();
  await visit.page.getByText(/wasm threads is unavailable\. .*cross-origin isolation/).waitFor();
  for (const name of ["WebGPU", "wasm threads"]) assert(await visit.control("radio", name).isDisabled());

  await visit.press("Record");
  await visit.ends(/^The microphone was refused/);
  await visit.inspect("obstacles");

  visit.site.outage = /\.safetensors$/;
  await visit.press("Make an example");
  await visit.ends(/^Cannot load the sound classifier \(the server answered 503\)/);
  visit.site.outage = undefined;
  await visit.press("Detect");
  await visit.ends(/^Listened .* on wasm\.$/);
}
