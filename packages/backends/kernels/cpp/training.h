// Steps that are fused because a training loop runs them thousands of times: the LSTM cell and Adam.
#pragma once
#include "call.h"
#include "vector_math.h"

namespace {

struct LstmStep {
  Vec input, forget, candidate, output, cell, squashedCell;
  /** `gates` points into the first of a row's four runs of `size`. */
  INLINE LstmStep(const float* gates, Index size, Vec previousCell)
      : input(sigmoid(load(gates))),
        forget(sigmoid(load(gates + size))),
        candidate(hyperbolicTangent(load(gates + 2 * size))),
        output(sigmoid(load(gates + 3 * size))),
        cell(forget * previousCell + input * candidate),
        squashedCell(hyperbolicTangent(cell)) {}
};

Status lstmCell(Call& call) {
  const float *gates = call.next(), *previousCell = call.next();
  Index batch = call.next(), size = call.next();
  float *hidden = call.next(), *cell = call.next();
  call.share(batch, float(size) * 50 / LANES, [=](Index begin, Index end, Index) {
    for (Index row = begin; row < end; row++)
      for (Index i = 0; i < size; i += LANES) {
        Index at = row * size + i;
        LstmStep step(gates + 4 * row * size + i, size, load(previousCell + at));
        storeFirst(cell + at, step.cell, size - i);
        storeFirst(hidden + at, step.output * step.squashedCell, size - i);
      }
  });
  return DONE;
}

Status lstmCellGradient(Call& call) {
  const float *gates = call.next(), *previousCell = call.next();
  Index batch = call.next(), size = call.next();
  float *gatesGradient = call.next(), *previousCellGradient = call.next();
  const float *hiddenGradient = call.next(), *cellGradient = call.next();
  call.share(batch, float(size) * 60 / LANES, [=](Index begin, Index end, Index) {
    for (Index row = begin; row < end; row++)
      for (Index i = 0; i < size; i += LANES) {
        Index at = row * size + i, left = size - i;
        Vec previous = load(previousCell + at);
        auto [input, forget, candidate, output, cell, squashed] = LstmStep(gates + 4 * row * size + i, size, previous);
        Vec intoHidden = hiddenGradient ? load(hiddenGradient + at) : Vec{};
        Vec intoCell = intoHidden * output * (1 - squashed * squashed);
        if (cellGradient) intoCell += load(cellGradient + at);
        float* to = gatesGradient + 4 * row * size + i;
        storeFirst(to, intoCell * candidate * input * (1 - input), left);
        storeFirst(to + size, intoCell * previous * forget * (1 - forget), left);
        storeFirst(to + 2 * size, intoCell * input * (1 - candidate * candidate), left);
        storeFirst(to + 3 * size, intoHidden * squashed * output * (1 - output), left);
        storeFirst(previousCellGradient + at, intoCell * forget, left);
      }
  });
  return DONE;
}

Status adam(Call& call) {
  float *parameter = call.next(), *means = call.next(), *variances = call.next();
  const float* gradients = call.next();
  Index size = call.next();
  // The rates are 1 − beta, which the driver works out in double precision.
  float stepSize = call.number(), meanRate = call.number(), varianceRate = call.number();
  float correction = call.number(), epsilon = call.number(), decay = call.number();
  call.share(size, 10.f / LANES, [=](Index begin, Index end, Index) {
    for (Index i = begin; i < end; i += LANES) {
      Vec gradient = load(gradients + i);
      Vec mean = load(means + i) * (1 - meanRate) + gradient * meanRate;
      Vec variance = load(variances + i) * (1 - varianceRate) + gradient * gradient * varianceRate;
      Vec change = stepSize * mean / (squareRoot(variance) * correction + epsilon);
      storeFirst(means + i, mean, end - i), storeFirst(variances + i, variance, end - i);
      storeFirst(parameter + i, decay * load(parameter + i) - change, end - i);
    }
  });
  return DONE;
}

}  // namespace
