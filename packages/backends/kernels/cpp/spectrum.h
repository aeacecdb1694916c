// Real transforms of any length, and overlap-add.
//
// A frame of 8·m samples, m suiting the complex FFT, goes through it at half size, as pairs of samples. One of 4·m
// goes through whole, in twice the time. Any other length becomes a convolution with a chirp (Bluestein's
// algorithm), some six times slower.
#pragma once
#include "call.h"
#include "fft.h"
#include "move.h"

namespace {

struct RealPlan {
  Index frameLength;
  FftPlan complex;
  /** The chirp, then the spectrum that it is convolved with: null for the other methods. */
  Split chirp, filter;
  /** (1 − i·exp(−2πik / frameLength)) / 2, for pairs. */
  const Complex* rotations;
  /** The caller's, or all ones. */
  const float* window;
  Index hasWindow;

  static RealPlan read(Call& c) {
    return {c.next(), {c.next(), c.next(), c.next()}, {c.next(), c.next()}, {c.next(), c.next()}, c.next(), c.next(), c.next()};
  }
  bool takesPairs() const { return 2 * points() == frameLength; }
  Index points() const { return 4 * complex.length; }
  Index bins() const { return frameLength / 2 + 1; }
  float cycles() const { return float(points()) * (chirp.real ? 16 : 8); }
};

/** One thread's scratch. */
struct FftBuffers {
  Split values;
  Complex* work;
  static double floats(const RealPlan& plan) { return 6 * double(plan.points()) + 512; }
  FftBuffers(const RealPlan& plan, float* scratch)
      : values{scratch, scratch + plan.points() + 32}, work((Complex*)(scratch + 2 * plan.points() + 2 * SKEW * 8)) {}
};

/** Point j is `frame[2j] + i·frame[2j + 1]`. */
template <bool WINDOWED> struct SamplePairs {
  const float *frame, *window;
  INLINE Complex operator()(Index at) const {
    Quad low = load<Quad>(frame + 2 * at), high = load<Quad>(frame + 2 * at + 4);
    if constexpr (WINDOWED) low *= load<Quad>(window + 2 * at), high *= load<Quad>(window + 2 * at + 4);
    return {evenLanes(low, high), oddLanes(low, high)};
  }
};

NOINLINE void fftInPlace(const FftPlan& plan, Split values, Complex* work) { fft(plan, values, values, work); }

/** Replaces the first `inputs` values with the first `outputs` of their DFT over `frameLength` points. */
NOINLINE void transformWhole(const RealPlan& plan, FftBuffers buffers, Index inputs, Index outputs) {
  Split values = buffers.values;
  for (Index i = 0; i < inputs && plan.chirp.real; i += 4) values.set(i, values(i) * plan.chirp(i));
  fillRun(values.real + inputs, 0, plan.points() - inputs);
  fillRun(values.imag + inputs, 0, plan.points() - inputs);
  fftInPlace(plan.complex, values, buffers.work);
  if (!plan.chirp.real) return;
  for (Index i = 0; i < plan.points(); i += 4) values.set(i, values(i) * plan.filter(i));
  fftInPlace(plan.complex, values.swapped(), buffers.work);
  for (Index i = 0; i < outputs; i += 4) values.set(i, values(i) * plan.chirp(i));
}

/** Leaves in `buffers.values` what `emitBins` needs. */
NOINLINE void transformFrame(const RealPlan& plan, FftBuffers buffers, const float* frame) {
  Split values = buffers.values;
  if (plan.takesPairs()) {
    if (plan.hasWindow) fft(plan.complex, values, SamplePairs<true>{frame, plan.window}, buffers.work);
    else fft(plan.complex, values, SamplePairs<false>{frame, nullptr}, buffers.work);
    values.real[plan.points()] = values.real[0], values.imag[plan.points()] = values.imag[0];
    return;
  }
  for (Index i = 0; i < plan.frameLength; i += 4) values.set(i, {load<Quad>(frame + i) * load<Quad>(plan.window + i), Quad{}});
  transformWhole(plan, buffers, plan.frameLength, plan.bins());
  values.imag[0] = 0;
  if (plan.frameLength % 2 == 0) values.imag[plan.bins() - 1] = 0;
}

/** Calls `emit(bin, values, count)` until every bin is covered. */
template <class Emit> INLINE void emitBins(const RealPlan& plan, Split values, Emit emit) {
  if (!plan.takesPairs()) {
    for (Index k = 0; k < plan.bins(); k += 4) emit(k, values(k), plan.bins() - k);
    return;
  }
  // Bins k and half − k both come from the half-size transform's points k and half − k.
  const Complex* rotation = plan.rotations;
  for (Index k = 0, mirror = plan.points() - 3; k < mirror + 4; k += 4, mirror -= 4) {
    Complex a = values(k), b = reversed(values(mirror));
    Complex shift = Complex{a.real - b.real, a.imag + b.imag} * *rotation++;
    emit(mirror, reversed(Complex{a.real - shift.real, shift.imag - a.imag}), 4);
    emit(k, Complex{b.real + shift.real, shift.imag - b.imag}, 4);
  }
}

/** `power` is 0 for the complex spectrum. Otherwise the magnitudes go to `real`. */
Status rfft(Call& call) {
  RealPlan plan = RealPlan::read(call);
  Scratch scratch = call.reserve(FftBuffers::floats(plan));
  if (!scratch) return NEEDS_SCRATCH;
  Index count = call.next();
  Rows frames(call), real(call), imag(call);
  Index power = call.next();
  call.share(count, plan.cycles(), [&](Index begin, Index end, Index thread) {
    FftBuffers buffers(plan, scratch.of(thread));
    for (Index frame = begin; frame < end; frame++) {
      float *toReal = real[frame], *toImag = imag[frame];
      transformFrame(plan, buffers, frames[frame]);
      if (power == 0)
        emitBins(plan, buffers.values, [=](Index k, Complex bins, Index left) __attribute__((always_inline)) {
          storeFirst(toReal + k, bins.real, left), storeFirst(toImag + k, bins.imag, left);
        });
      else
        emitBins(plan, buffers.values, [=](Index k, Complex bins, Index left) __attribute__((always_inline)) {
          Quad squares = bins.real * bins.real + bins.imag * bins.imag;
          storeFirst(toReal + k, power == 1 ? squareRoot(squares) : squares, left);
        });
    }
  });
  return DONE;
}

/** A spectrum, optionally with its magnitudes replaced. */
struct Bins {
  Split spectrum;
  const float* magnitudes;
  INLINE Complex operator()(Index at) const {
    Complex bins = spectrum(at);
    if (!magnitudes) return bins;
    Quad squares = bins.real * bins.real + bins.imag * bins.imag, wanted = load<Quad>(magnitudes + at);
    Quad scale = wanted / squareRoot(squares);
    auto noPhase = squares < 1e-36f;
    return {noPhase ? wanted : bins.real * scale, noPhase ? Quad{} : bins.imag * scale};
  }
  /** The bin at 0 Hz or Nyquist, whose imaginary part does not count. */
  float realAt(Index at) const {
    float real = spectrum.real[at];
    return !magnitudes ? real : real > -1e-18f ? magnitudes[at] : -magnitudes[at];
  }
};

void invertAsPairs(const RealPlan& plan, FftBuffers buffers, float* frame, Bins bins) {
  Split values = buffers.values;
  const Complex* rotation = plan.rotations;
  for (Index k = 0, mirror = plan.points() - 3; k < mirror + 4; k += 4, mirror -= 4, rotation++) {
    Complex a = bins(k), b = reversed(bins(mirror));
    if (k == 0) a.real[0] = bins.realAt(0), b.real[0] = bins.realAt(plan.points()), a.imag[0] = b.imag[0] = 0;
    Complex difference{a.real - b.real, a.imag + b.imag}, turn = *rotation;  // Times the conjugate of `turn`.
    Complex shift{difference.real * turn.real + difference.imag * turn.imag, difference.imag * turn.real - difference.real * turn.imag};
    values.set(mirror, reversed(Complex{a.real - shift.real, shift.imag - a.imag}));
    values.set(k, {b.real + shift.real, shift.imag - b.imag});
  }
  fftInPlace(plan.complex, values.swapped(), buffers.work);
  const float* window = plan.window;
  float scale = 1 / float(plan.points());
  for (Index i = 0, points = plan.points(); i < points; i += 4) {
    Complex pairs = values(i) * scale;
    store(frame + 2 * i, zipLow(pairs.real, pairs.imag) * load<Quad>(window + 2 * i));
    store(frame + 2 * i + 4, zipHigh(pairs.real, pairs.imag) * load<Quad>(window + 2 * i + 4));
  }
}

/** The frame is the real part of the DFT of the conjugate bins, each counted with its mirror image. */
void invertWhole(const RealPlan& plan, FftBuffers buffers, float* frame, Bins bins) {
  Split values = buffers.values;
  Index length = plan.frameLength, last = plan.bins() - 1;
  for (Index k = 0; k <= last; k += 4) {
    Complex scaled = bins(k) * (2 / float(length));
    values.set(k, {scaled.real, -scaled.imag});
  }
  values.real[0] = bins.realAt(0) / float(length), values.imag[0] = 0;
  if (length % 2 == 0) values.real[last] = bins.realAt(last) / float(length), values.imag[last] = 0;
  transformWhole(plan, buffers, last + 1, length);
  for (Index i = 0; i < length; i += 4) storeFirst(frame + i, values(i).real * load<Quad>(plan.window + i), length - i);
}

Status irfft(Call& call) {
  RealPlan plan = RealPlan::read(call);
  Scratch scratch = call.reserve(FftBuffers::floats(plan));
  if (!scratch) return NEEDS_SCRATCH;
  Index count = call.next();
  Rows frames(call), real(call), imag(call), magnitudes(call);
  call.share(count, plan.cycles(), [&](Index begin, Index end, Index thread) {
    FftBuffers buffers(plan, scratch.of(thread));
    for (Index frame = begin; frame < end; frame++)
      (plan.takesPairs() ? invertAsPairs : invertWhole)(plan, buffers, frames[frame],
                                                         {{real[frame], imag[frame]}, magnitudes[frame]});
  });
  return DONE;
}

/** Turns the plan's filter into its spectrum, once, when the driver makes the plan. */
Status prepareChirpFilter(Call& call) {
  RealPlan plan = RealPlan::read(call);
  Scratch scratch = call.reserve(FftBuffers::floats(plan));
  if (!scratch) return NEEDS_SCRATCH;
  fftInPlace(plan.complex, plan.filter, FftBuffers(plan, scratch.of(0)).work);
  return DONE;
}

Status overlapAdd(Call& call) {
  float* out = call.next();
  Rows frames(call);
  Index count = call.next(), length = call.next(), hop = call.next();
  for (Index frame = 0; frame < count; frame++) addRun(out + frame * hop, frames[frame], length);
  return DONE;
}

}  // namespace
