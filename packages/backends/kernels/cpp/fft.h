// The complex FFT of 4·m points, m ≥ 4 being a product of 2, 3, 5 and 7.
//
// Lane l transforms the points l, l + 4, l + 8, … by Stockham passes, which need no reordering. A last radix-4
// step across the lanes joins the four results. So one frame fills the vectors, and streaming is as fast as a batch.
#pragma once
#include "vector.h"

namespace {

/** Four complex numbers. */
struct Complex {
  Quad real, imag;
};

INLINE Complex operator+(Complex a, Complex b) { return {a.real + b.real, a.imag + b.imag}; }
INLINE Complex operator-(Complex a, Complex b) { return {a.real - b.real, a.imag - b.imag}; }
INLINE Complex operator*(Complex a, float b) { return {a.real * b, a.imag * b}; }
INLINE Complex operator*(Complex a, Complex b) {
  return {a.real * b.real - a.imag * b.imag, a.real * b.imag + a.imag * b.real};
}
INLINE Complex plusI(Complex a, Complex b) { return {a.real - b.imag, a.imag + b.real}; }   // a + i·b
INLINE Complex minusI(Complex a, Complex b) { return {a.real + b.imag, a.imag - b.real}; }  // a − i·b
INLINE Complex reversed(Complex a) { return {reversed(a.real), reversed(a.imag)}; }

/** Complex numbers as two arrays. Swapping them on the way in and out makes a transform its inverse. */
struct Split {
  float *real, *imag;
  INLINE Complex operator()(Index at) const { return {load<Quad>(real + at), load<Quad>(imag + at)}; }
  INLINE void set(Index at, Complex value) const { store(real + at, value.real), store(imag + at, value.imag); }
  Split swapped() const { return {imag, real}; }
};

/** cos and sin of 2πj / radix, for j = 1…radix / 2, in row radix / 2 − 1. */
constexpr float ODD_COSINES[3][3] = {{-0.5f}, {0.309016994f, -0.809016994f}, {0.623489802f, -0.222520934f, -0.900968868f}};
constexpr float ODD_SINES[3][3] = {{0.866025404f}, {0.951056516f, 0.587785252f}, {0.781831482f, 0.974927912f, 0.433883739f}};

INLINE void butterfly4(Complex& a, Complex& b, Complex& c, Complex& d) {
  Complex evenSum = a + c, evenDifference = a - c, oddSum = b + d, oddDifference = b - d;
  a = evenSum + oddSum, c = evenSum - oddSum;
  b = minusI(evenDifference, oddDifference), d = plusI(evenDifference, oddDifference);
}

/** The DFT of the points `input(0…RADIX − 1)`, written `stride` apart. */
template <int RADIX, class Input> INLINE void butterfly(Complex* out, Index stride, Input input) {
  if constexpr (RADIX == 2) {
    Complex a = input(0), b = input(1);
    out[0] = a + b, out[stride] = a - b;
  } else if constexpr (RADIX == 4) {
    Complex a = input(0), b = input(1), c = input(2), d = input(3);
    butterfly4(a, b, c, d);
    out[0] = a, out[stride] = b, out[2 * stride] = c, out[3 * stride] = d;
  } else if constexpr (RADIX == 8) {
    Complex e0 = input(0), e1 = input(2), e2 = input(4), e3 = input(6);
    butterfly4(e0, e1, e2, e3);
    Complex o0 = input(1), o1 = input(3), o2 = input(5), o3 = input(7);
    butterfly4(o0, o1, o2, o3);
    o1 = minusI(o1, o1) * 0.707106781f, o3 = plusI(o3, o3) * 0.707106781f;
    out[0] = e0 + o0, out[4 * stride] = e0 - o0;
    out[stride] = e1 + o1, out[5 * stride] = e1 - o1;
    out[2 * stride] = minusI(e2, o2), out[6 * stride] = plusI(e2, o2);
    out[3 * stride] = e3 - o3, out[7 * stride] = e3 + o3;
  } else {
    constexpr int HALF = RADIX / 2;
    Complex first = input(0), total = first, sums[HALF], differences[HALF];
    UNROLLED for (int j = 0; j < HALF; j++) {
      Complex a = input(j + 1), b = input(RADIX - 1 - j);
      sums[j] = a + b, differences[j] = a - b, total = total + sums[j];
    }
    out[0] = total;
    UNROLLED for (int k = 1; k <= HALF; k++) {
      Complex even = first, odd;
      UNROLLED for (int j = 0; j < HALF; j++) {
        int turn = k * (j + 1) % RADIX, folded = (turn > HALF ? RADIX - turn : turn) - 1;
        Complex term = differences[j] * (turn > HALF ? -ODD_SINES[HALF - 1][folded] : ODD_SINES[HALF - 1][folded]);
        even = even + sums[j] * ODD_COSINES[HALF - 1][folded], odd = j ? odd + term : term;
      }
      out[k * stride] = minusI(even, odd), out[(RADIX - k) * stride] = plusI(even, odd);
    }
  }
}

/** The first pass has no twiddles, and reads the caller's own layout through `source(point)`. */
template <int RADIX, class Source> NOINLINE void firstPass(Complex* out, Source source, Index length) {
  Index stride = length / RADIX;
  for (Index i = 0; i < stride; i++)
    butterfly<RADIX>(out + i, stride, [&](int r) __attribute__((always_inline)) { return source(4 * (i + r * stride)); });
}

/** Joins transforms of `done` points into ones of `done * RADIX`. `twiddles` is [done, RADIX − 1]. */
template <int RADIX>
NOINLINE void pass(Complex* out, const Complex* in, Index length, Index done, const Complex* twiddles) {
  Index stride = length / RADIX, run = stride / done;
  if (run == 1) {
    for (Complex* end = out + stride; out < end; out++, in += RADIX, twiddles += RADIX - 1)
      butterfly<RADIX>(out, stride, [&](int r) __attribute__((always_inline)) { return r ? in[r] * twiddles[r - 1] : in[0]; });
    return;
  }
  for (Complex* end = out + stride; out < end; in += run * (RADIX - 1), twiddles += RADIX - 1)
    for (Complex* runEnd = out + run; out < runEnd; out++, in++)
      butterfly<RADIX>(out, stride, [&](int r) __attribute__((always_inline)) {
        return r ? in[r * run] * twiddles[r - 1] : in[0];
      });
}

/** The driver's tables for one size. */
struct FftPlan {
  /** m: a quarter of the points. */
  Index length;
  /** The radix of each pass. Only the first may be 8. */
  const Int* radices;
  /** Those of each pass after the first, then [ceil(m / 4), 3] for the step across lanes. */
  const Complex* twiddles;
};

#define FOR_RADIX(radix, function, ...)            \
  switch (radix) {                                 \
    case 2: function<2>(__VA_ARGS__); break;       \
    case 3: function<3>(__VA_ARGS__); break;       \
    case 4: function<4>(__VA_ARGS__); break;       \
    case 5: function<5>(__VA_ARGS__); break;       \
    case 7: function<7>(__VA_ARGS__); break;       \
  }

NOINLINE void finishFft(const FftPlan& plan, Split out, Complex* in, Complex* spare) {
  Index length = plan.length;
  const Complex* twiddles = plan.twiddles;
  const Int* radix = plan.radices;
  for (Index done = *radix++; done < length; done *= *radix++) {
    FOR_RADIX(*radix, pass, spare, in, length, done, twiddles)
    twiddles += done * (*radix - 1);
    Complex* written = spare;
    spare = in, in = written;
  }
  for (Index block = 0; block < length; block += 4, twiddles += 3) {
    Index k = lesser(block, length - 4);  // The last block overlaps the one before.
    Complex a = in[k], b = in[k + 1], c = in[k + 2], d = in[k + 3];
    transposeQuads(a.real, b.real, c.real, d.real);
    transposeQuads(a.imag, b.imag, c.imag, d.imag);
    b = b * twiddles[0], c = c * twiddles[1], d = d * twiddles[2];
    butterfly4(a, b, c, d);
    out.set(k, a), out.set(k + length, b), out.set(k + 2 * length, c), out.set(k + 3 * length, d);
  }
}

/** Entries between buffers, whose streams would otherwise fall on the same cache sets. */
constexpr Index SKEW = 4;

/** `work` holds 2·m + SKEW entries. `out` may be the memory that `source` reads. */
template <class Source> INLINE void fft(const FftPlan& plan, Split out, Source source, Complex* work) {
  if (plan.radices[0] == 8) firstPass<8>(work, source, plan.length);
  FOR_RADIX(plan.radices[0], firstPass, work, source, plan.length)
  finishFft(plan, out, work, work + plan.length + SKEW);
}

#undef FOR_RADIX

}  // namespace
