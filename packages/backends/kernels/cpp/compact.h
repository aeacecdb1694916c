// Weights kept as float16 or int8, and widened as they are read. A frame through a large layer waits on memory
// alone, so half the bytes is twice the speed.
#pragma once
#include "dots.h"
#include "gemm.h"

namespace {

/** `CompactMatrix` of @melisma/tensor. Only int8 has scales. */
struct CompactMatrix {
  Index rows, columns;
  const float *words, *scales;
  Index rowWords;
  static CompactMatrix read(Call& c) { return {c.next(), c.next(), c.next(), c.next(), c.next()}; }
  template <class Element> Index pitch() const { return rowWords * Index(4 / sizeof(Element)); }
};

template <class Element> void widenRows(float* out, const CompactMatrix& matrix, Index begin, Index end) {
  for (Index row = begin; row < end; row++) {
    const Element* from = (const Element*)matrix.words + row * matrix.pitch<Element>();
    float scale = matrix.scales ? matrix.scales[row] : 1;
    for (Index i = 0; i < matrix.columns; i += LANES)
      storeFirst(out + row * matrix.columns + i, load(from + i) * scale, matrix.columns - i);
  }
}

Status widen(Call& call) {
  CompactMatrix matrix = CompactMatrix::read(call);
  float* out = call.next();
  call.share(matrix.rows, float(matrix.columns) * 2 / LANES, [&](Index begin, Index end, Index) {
    (matrix.scales ? widenRows<Byte> : widenRows<Half>)(out, matrix, begin, end);
  });
  return DONE;
}

Status compactLinear(Call& call) {
  CompactMatrix matrix = CompactMatrix::read(call);
  float* out = call.next();
  const float* x = call.next();
  Index rows = call.next(), depth = matrix.columns;
  Epilogue epilogue = Epilogue::read(call, false);
  call.share(ceilDivide(matrix.rows, DOT_CHUNK), float(rows) * float(depth) * DOT_CHUNK / LANES, [&](Index begin, Index end, Index) {
    for (Index chunk = begin * DOT_CHUNK; chunk < lesser(matrix.rows, end * DOT_CHUNK); chunk += DOT_CHUNK) {
      Index count = lesser(DOT_CHUNK, matrix.rows - chunk);
      const float* first = matrix.words + chunk * matrix.rowWords;
      auto finish = [&](Index row, float* results) {
        for (Index i = 0; matrix.scales && i < count; i++) results[i] *= matrix.scales[chunk + i];
        epilogue.store(out, matrix.rows, row, chunk, results, count);
      };
      if (matrix.scales) dotsOfRows(x, rows, depth, (const Byte*)first, matrix.pitch<Byte>(), count, depth, finish);
      else dotsOfRows(x, rows, depth, (const Half*)first, matrix.pitch<Half>(), count, depth, finish);
    }
  });
  return DONE;
}

}  // namespace
