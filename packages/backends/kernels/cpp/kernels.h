// Every kernel behind one entry point. A host includes this once for each instruction set.
#pragma once
#include "conv.h"
#include "elementwise.h"
#include "matmul.h"
#include "normalize.h"
#include "pooling.h"
#include "reduce.h"
#include "spectrum.h"
#include "training.h"

namespace {

/** In the order of the driver's `Kernel`. */
constexpr Status (*KERNELS[])(Call&) = {
    fill, copy, unary, binary, binaryMixed, where, uniformRandom,
    reduce, gatherOrScatter,
    matmul, bandedMatmul, conv, convWeightSums, pool, poolGradient,
    rfft, irfft, prepareChirpFilter, overlapAdd,
    moments, scaleChannels, batchNormGradient, layerNorm, softmax,
    lstmCell, lstmCellGradient, adam,
};

/** The first argument is the kernel's number. */
inline int runKernel(const double* arguments, ThreadPool& threads) {
  Call call{arguments + 1, threads};
  return KERNELS[int(arguments[0])](call);
}

}  // namespace
