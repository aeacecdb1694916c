// Compiled once for each instruction set, with MELISMA_ENTRY naming that copy's entry point.
#include "kernels.h"

int MELISMA_ENTRY(double* arguments, melisma::ThreadPool& threads) { return runKernel(arguments, threads); }
