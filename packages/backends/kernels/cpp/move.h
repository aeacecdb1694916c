// Moving floats about. These write exactly the elements asked for.
#pragma once
#include "vector.h"

namespace {

INLINE void fillRun(float* to, float value, Index count) {
  for (Index i = 0; i < count; i += LANES) storeFirst(to + i, splat(value), count - i);
}

/** `to[i] = from[i * stride]` */
INLINE void copyRun(float* to, const float* from, Index count, Index stride = 1) {
  if (stride == 1)
    for (Index i = 0; i < count; i += LANES) storeFirst(to + i, load(from + i), count - i);
  else if (stride == 2)
    for (Index i = 0; i < count; i += 4)
      storeFirst(to + i, evenLanes(load<Quad>(from + 2 * i), load<Quad>(from + 2 * i + 4)), count - i);
  else
    for (Index i = 0; i < count; i++) to[i] = from[i * stride];
}

/** `to[row * toStride + column] = from[column * fromStride + row]` */
NOINLINE void transpose(float* to, Index toStride, const float* from, Index fromStride, Index rows, Index columns) {
  constexpr Index STRIP = 16;  // One cache line of `to`.
  Index wholeRows = rows & ~3, wholeColumns = columns & ~3;
  for (Index strip = 0; strip < wholeColumns; strip += STRIP)
    for (Index row = 0; row < wholeRows; row += 4)
      for (Index column = strip; column < lesser(strip + STRIP, wholeColumns); column += 4) {
        const float* source = from + column * fromStride + row;
        Quad a = load<Quad>(source), b = load<Quad>(source + fromStride);
        Quad c = load<Quad>(source + 2 * fromStride), d = load<Quad>(source + 3 * fromStride);
        transposeQuads(a, b, c, d);
        float* target = to + row * toStride + column;
        store(target, a), store(target + toStride, b), store(target + 2 * toStride, c), store(target + 3 * toStride, d);
      }
  for (Index row = wholeRows; row < rows; row++)
    for (Index column = 0; column < wholeColumns; column++) to[row * toStride + column] = from[column * fromStride + row];
  for (Index column = wholeColumns; column < columns; column++)
    for (Index row = 0; row < rows; row++) to[row * toStride + column] = from[column * fromStride + row];
}

/** A matrix with any strides. */
struct Matrix {
  const float* start;
  Index rowStride, columnStride;
  Matrix from(Index row, Index column) const {
    return {start + row * rowStride + column * columnStride, rowStride, columnStride};
  }
  Matrix transposed() const { return {start, columnStride, rowStride}; }
};

NOINLINE void copyMatrix(float* to, Index toStride, Matrix from, Index rows, Index columns) {
  if (from.rowStride == 1 && from.columnStride != 1)
    return transpose(to, toStride, from.start, from.columnStride, rows, columns);
  for (Index row = 0; row < rows; row++)
    copyRun(to + row * toStride, from.start + row * from.rowStride, columns, from.columnStride);
}

}  // namespace
