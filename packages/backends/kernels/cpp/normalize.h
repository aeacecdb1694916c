// Batch norm's three passes, layer norm and softmax.
#pragma once
#include "gemm.h"
#include "reduce.h"

namespace {

/** [outer, channels, inner] */
struct ChannelLayout {
  Index outer, channels, inner;
  static ChannelLayout read(Call& c) { return {c.next(), c.next(), c.next()}; }
  Index offset(Index item, Index channel) const { return (item * channels + channel) * inner; }
  double perChannel() const { return double(outer) * double(inner); }
};

Status moments(Call& call) {
  float *mean = call.next(), *variance = call.next();
  const float* x = call.next();
  ChannelLayout layout = ChannelLayout::read(call);
  call.share(layout.channels, float(layout.perChannel()) * 2 / LANES, [&](Index begin, Index end, Index) {
    for (Index channel = begin; channel < end; channel++) {
      double sum = 0, squares = 0;
      for (Index item = 0; item < layout.outer; item++) sum += sumOf(x + layout.offset(item, channel), layout.inner);
      mean[channel] = float(sum / layout.perChannel());
      for (Index item = 0; item < layout.outer; item++)
        squares += squaredDistance(x + layout.offset(item, channel), layout.inner, mean[channel]);
      variance[channel] = float(squares / layout.perChannel());
    }
  });
  return DONE;
}

Status scaleChannels(Call& call) {
  float* out = call.next();
  const float *x = call.next(), *scale = call.next();
  ChannelLayout layout = ChannelLayout::read(call);
  Epilogue epilogue = Epilogue::read(call, true);
  call.share(layout.outer * layout.channels, float(layout.inner) * 2 / LANES, [&](Index begin, Index end, Index) {
    const float *from = x, *residual = epilogue.residual;
    float *to = out, slope = epilogue.slope;
    for (Index row = begin, inner = layout.inner; row < end; row++) {
      Index channel = row % layout.channels;
      float factor = scale[channel], bias = epilogue.rowBias ? epilogue.rowBias[channel] : 0;
      for (Index i = row * inner, last = i + inner; i < last; i += LANES) {
        Vec value = load(from + i) * factor + bias;
        if (residual) value += load(residual + i);
        storeFirst(to + i, slope == 1 ? value : leakyRelu(value, slope), last - i);
      }
    }
  });
  return DONE;
}

Status batchNormGradient(Call& call) {
  float *xGradient = call.next(), *weightGradient = call.next(), *biasGradient = call.next();
  const float *outGradient = call.next(), *x = call.next(), *reluOut = call.next();
  const float *means = call.next(), *inverseDeviations = call.next(), *weights = call.next();
  ChannelLayout layout = ChannelLayout::read(call);
  call.share(layout.channels, float(layout.perChannel()) * 5 / LANES, [=](Index begin, Index end, Index) {
    constexpr Index BLOCK = 1024;  // Summed in floats, then added in double precision.
    auto gradientAt = [=](Index i) {
      return reluOut ? (load(reluOut + i) > 0 ? load(outGradient + i) : Vec{}) : load(outGradient + i);
    };
    for (Index channel = begin; channel < end; channel++) {
      float mean = means[channel], inverseDeviation = inverseDeviations[channel];
      double sum = 0, covariance = 0;
      for (Index item = 0; item < layout.outer; item++)
        for (Index i = layout.offset(item, channel), last = i + layout.inner; i < last;) {
          Vec sums = {}, products = {};
          for (Index blockEnd = i + lesser(BLOCK, last - i); i < blockEnd; i += LANES) {
            Vec gradient = gradientAt(i), centered = load(x + i) - mean;
            if (last - i < LANES) gradient = keepFirst(gradient, last - i), centered = keepFirst(centered, last - i);
            sums += gradient, products += gradient * centered;
          }
          sum += sumLanes(sums), covariance += sumLanes(products);
        }
      biasGradient[channel] = float(sum), weightGradient[channel] = float(covariance * inverseDeviation);
      float scale = weights[channel] * inverseDeviation, meanGradient = float(sum / layout.perChannel());
      float slope = float(covariance * inverseDeviation * inverseDeviation / layout.perChannel());
      for (Index item = layout.outer - 1; item >= 0; item--)  // Backwards, to start on what is still in the cache.
        for (Index i = layout.offset(item, channel), last = i + layout.inner; i < last; i += LANES)
          storeFirst(xGradient + i, scale * (gradientAt(i) - meanGradient - (load(x + i) - mean) * slope), last - i);
    }
  });
  return DONE;
}

Status layerNorm(Call& call) {
  float* out = call.next();
  const float *x = call.next(), *weight = call.next(), *bias = call.next();
  Index rows = call.next(), length = call.next(), centers = call.next();
  float epsilon = call.number();
  call.share(rows, float(length) * 3 / LANES, [=](Index begin, Index end, Index) {
    for (Index row = begin; row < end; row++) {
      const float* from = x + row * length;
      float mean = centers ? float(sumOf(from, length) / double(length)) : 0;
      float scale = 1 / __builtin_sqrtf(float(squaredDistance(from, length, mean) / double(length)) + epsilon);
      for (Index i = 0; i < length; i += LANES) {
        Vec value = (load(from + i) - mean) * scale;
        if (weight) value *= load(weight + i);
        storeFirst(out + row * length + i, bias ? value + load(bias + i) : value, length - i);
      }
    }
  });
  return DONE;
}

Status softmax(Call& call) {
  float* out = call.next();
  const float* x = call.next();
  Index rows = call.next(), length = call.next(), takesLogarithm = call.next();
  call.share(rows, float(length) * 16 / LANES, [=](Index begin, Index end, Index) {
    for (Index row = begin; row < end; row++) {
      const float* from = x + row * length;
      float *to = out + row * length, largest = largestOf(from, length);
      for (Index i = 0; i < length; i += LANES) storeFirst(to + i, exponential(load(from + i) - largest), length - i);
      Vec sum = splat(float(sumOf(to, length))), divisor = takesLogarithm ? logarithm(sum) : 1 / sum;
      for (Index i = 0; i < length; i += LANES)
        storeFirst(to + i, takesLogarithm ? load(from + i) - largest - divisor : load(to + i) * divisor, length - i);
    }
  });
  return DONE;
}

}  // namespace
