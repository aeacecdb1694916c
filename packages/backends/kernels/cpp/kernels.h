// Every kernel behind one entry point. A host includes this once for each instruction set.
#pragma once
#include "compact.h"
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
    fill, copy, unary, binary, mapShort, binaryMixed, where, uniformRandom,
    reduce, gatherOrScatter,
    matmul, bandedMatmul, widen, compactLinear, conv, convInputGradient, convWeightSums, pool, poolGradient,
    rfft, irfft, prepareChirpFilter, overlapAdd,
    moments, scaleChannels, batchNormGradient, layerNorm, softmax,
    lstmCell, lstmCellGradient, adam,
};

inline int runKernel(double* arguments, ThreadPool& threads) {
  Header& header = *(Header*)arguments;
  Call call{header, arguments + sizeof(Header) / sizeof(double), threads};
  return KERNELS[int(header.kernel)](call);
}

}  // namespace
