// Max and average pooling over [planes, height, width].
#pragma once
#include "call.h"
#include "move.h"

namespace {

struct PoolAxis {
  Index input, output, size, stride, padding;
  static PoolAxis read(Call& c) { return {c.next(), c.next(), c.next(), c.next(), c.next()}; }
  /** The inputs [begin, end) under an output. */
  Index begin(Index at) const { return greater(at * stride - padding, Index(0)); }
  Index end(Index at) const { return lesser(at * stride - padding + size, input); }
};

/** Each output row combines its input rows into one padded line, then runs along that. */
Status pool(Call& call) {
  bool averages = Index(call.next());
  float* out = call.next();
  const float* input = call.next();
  Index planes = call.next();
  PoolAxis y = PoolAxis::read(call), x = PoolAxis::read(call);
  Scratch scratch = call.reserve(greater(double(x.padding) + double(x.input), double(x.output * x.stride + x.size)));
  if (!scratch) return NEEDS_SCRATCH;
  float neutral = averages ? 0 : -INFINITE, scale = averages ? 1 / (float(y.size) * float(x.size)) : 1;
  auto combine = [=](auto a, auto b) { return averages ? a + b : maxOrNan(a, b); };
  call.share(planes, float(y.input * x.input), [&](Index first, Index last, Index thread) {
    float* line = scratch.of(thread);
    fillRun(line, neutral, scratch.threadFloats);
    for (Index plane = first; plane < last; plane++)
      for (Index row = 0; row < y.output; row++) {
        const float* image = input + plane * y.input * x.input;
        Index top = y.begin(row), bottom = y.end(row);
        for (Index i = 0; i < x.input; i += LANES) {
          Vec value = splat(neutral);
          for (Index r = top; r < bottom; r++) value = combine(value, load(image + r * x.input + i));
          storeFirst(line + x.padding + i, value, x.input - i);
        }
        float* to = out + (plane * y.output + row) * x.output;
        for (Index i = 0; i < x.output; i += x.stride > 2 ? 1 : 4) {
          const float* from = line + i * x.stride;
          Quad value = splat<Quad>(neutral);
          for (Index tap = 0; tap < x.size; tap++) {
            Quad next = load<Quad>(from + tap);
            value = combine(value, x.stride == 2 ? evenLanes(next, load<Quad>(from + tap + 4)) : next);
          }
          storeFirst(to + i, value * scale, x.stride > 2 ? 1 : x.output - i);
        }
      }
  });
  return DONE;
}

Status poolGradient(Call& call) {
  bool averages = Index(call.next());
  float* inputGradient = call.next();
  const float *outGradient = call.next(), *input = call.next();
  Index planes = call.next();
  PoolAxis y = PoolAxis::read(call), x = PoolAxis::read(call);
  Index size = y.input * x.input;
  float scale = 1 / (float(y.size) * float(x.size));
  call.share(planes, 4 * float(size), [&](Index first, Index last, Index) {
    for (Index plane = first; plane < last; plane++) {
      float* to = inputGradient + plane * size;
      const float *image = input + plane * size, *gradient = outGradient + plane * y.output * x.output;
      fillRun(to, 0, size);
      for (Index row = 0; row < y.output; row++)
        for (Index column = 0; column < x.output; column++, gradient++) {
          Index top = y.begin(row), bottom = y.end(row), left = x.begin(column), right = x.end(column);
          if (top >= bottom || left >= right) continue;
          if (averages) {
            for (Index r = top; r < bottom; r++)
              for (Index c = left; c < right; c++) to[r * x.input + c] += *gradient * scale;
            continue;
          }
          Index best = top * x.input + left;
          float largest = image[best];
          for (Index r = top; r < bottom; r++)
            for (Index at = r * x.input + left; at < r * x.input + right; at++) {
              // Arithmetic, not a branch, which would be mispredicted half the time.
              best += (at - best) & -Index(image[at] > largest);
              largest = greater(largest, image[at]);
            }
          to[best] += *gradient;
        }
    }
  });
  return DONE;
}

}  // namespace
