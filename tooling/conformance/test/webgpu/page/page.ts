import { webgpu } from "@melisma/backend-webgpu";
import { checkKernels } from "../../../src/check.ts";
import { suites } from "../../../src/index.ts";
import { accuracyCases } from "../accuracy.ts";
import { compareWithCpu, models } from "../models.ts";

const files = { bytesAt: async (url) => (await fetch(url)).blob() };

globalThis.checks = {
  suite: async (name) => suites[name](await webgpu()),
  accuracy: async () => checkKernels(await webgpu(), accuracyCases),
  model: async (name) => compareWithCpu(models[name], await webgpu(), files),
};
