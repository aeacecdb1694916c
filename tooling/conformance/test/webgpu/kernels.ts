// Every kernel on WebGPU; arguments choose suites. It is a plain script, as the test runner slows cpu's answers.
import { checkKernels } from "../../src/check.ts";
import { kernelCases, suites } from "../../src/index.ts";
import { accuracyCases } from "./accuracy.ts";
import { backendOn, newDevice } from "./internals.ts";
import { checkSplitting } from "./splitting.ts";

/** Which share of a suite is run again across pages. None has a factor in common with its kernels' turns. */
const STRIDES = { unary: 29, binary: 7, move: 7, matmul: 7, conv: 7, fft: 11, reduce: 3 };

const device = await newDevice();
const backend = backendOn(device);

function report(name, failures) {
  console.log(`${name}: ${failures.length === 0 ? "passes" : failures.slice(0, 25).join("\n  ")}`);
  if (failures.length > 0) process.exitCode = 1;
}

console.log(backend.instructionSet);
report("accuracy", await checkKernels(backend, accuracyCases));
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(suites)) {
  report(name, await suites[name](backend));
  const stride = process.env.EVERY_CASE ? 1 : (STRIDES[name] ?? 5);
  if (name in kernelCases)
    report(`${name} across pages`, await checkSplitting(device, kernelCases[name], stride));
}
