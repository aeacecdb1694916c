// The sizes of a convolution, as the driver passes them.
#pragma once
#include "call.h"

namespace {

struct ConvAxis {
  Index input, output, taps, stride, padding, dilation;
  static ConvAxis read(Call& c) { return {c.next(), c.next(), c.next(), c.next(), c.next(), c.next()}; }
};

/** Channel counts are per group. */
struct ConvShape {
  Index batch, groups, inChannels, outChannels;
  ConvAxis y, x;

  static ConvShape read(Call& c) { return {c.next(), c.next(), c.next(), c.next(), ConvAxis::read(c), ConvAxis::read(c)}; }
  Index inputPixels() const { return y.input * x.input; }
  Index pixels() const { return y.output * x.output; }
  Index taps() const { return y.taps * x.taps; }
  Index depth() const { return inChannels * taps(); }
  /** Of the direct method. */
  float cycles() const {
    return float(batch * groups) * float(outChannels + 8) * float(depth()) * float(pixels()) / (2 * LANES);
  }
};

}  // namespace
