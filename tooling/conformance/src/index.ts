import type { Backend } from "@melisma/tensor/backend";
import type { KernelCase } from "./case.ts";
import { checkKernels } from "./check.ts";
import { indexCases, reduceCases } from "./kernels/axis.ts";
import { compactCases } from "./kernels/compact.ts";
import { convCases, poolCases } from "./kernels/conv.ts";
import { binaryCases, moveCases, unaryCases } from "./kernels/elementwise.ts";
import { batchNormCases, rowCases, trainingCases } from "./kernels/fused.ts";
import { bandedCases, matmulCases } from "./kernels/matmul.ts";
import { fftCases } from "./kernels/spectra.ts";
import { checkOps } from "./ops/check.ts";

/** Resolves to one line for each failure. It needs no test runner and nothing of Node's. */
export type Suite = (backend: Backend) => Promise<string[]>;

function againstCpu(cases: KernelCase[]): Suite {
  return (backend) => checkKernels(backend, cases);
}

export const suites: Readonly<Record<string, Suite>> = {
  move: againstCpu(moveCases()),
  unary: againstCpu(unaryCases()),
  binary: againstCpu(binaryCases()),
  reduce: againstCpu(reduceCases()),
  index: againstCpu(indexCases()),
  matmul: againstCpu(matmulCases()),
  banded: againstCpu(bandedCases()),
  compact: againstCpu(compactCases()),
  conv: againstCpu(convCases()),
  pool: againstCpu(poolCases()),
  fft: againstCpu(fftCases()),
  batchNorm: againstCpu(batchNormCases()),
  rows: againstCpu(rowCases()),
  training: againstCpu(trainingCases()),
  ops: checkOps,
};
