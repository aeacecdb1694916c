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

/** Four rows of `transpose`, as wide as `V`. */
template <class V> INLINE void transposeTile(float* to, Index toStride, const float* from, Index fromStride) {
  V lines[4];
  UNROLLED for (int i = 0; i < 4; i++) {
#if MELISMA_LANES >= 8
    if constexpr (sizeof(V) == 32) lines[i] = _mm256_loadu2_m128(from + (i + 4) * fromStride, from + i * fromStride);
    else
#endif
      lines[i] = load<Quad>(from + i * fromStride);
  }
  transposeQuads(lines[0], lines[1], lines[2], lines[3]);
  UNROLLED for (int i = 0; i < 4; i++) store(to + i * toStride, lines[i]);
}

/** COUNT tiles side by side, down all the rows. The last tile in each direction overlaps the one before. */
template <class V, int COUNT>
INLINE void transposeStrips(float* to, Index toStride, const float* from, Index fromStride, Index rows, Index columns) {
  constexpr Index WIDTH = sizeof(V) / 4;
  for (Index strip = 0; strip < columns; strip += COUNT * WIDTH)
    for (Index next = 0, column = lesser(strip, columns - COUNT * WIDTH); next < rows; next += 4) {
      Index row = lesser(next, rows - 4);
      UNROLLED for (Index at = 0; at < COUNT * WIDTH; at += WIDTH)
        transposeTile<V>(to + row * toStride + column + at, toStride, from + (column + at) * fromStride + row, fromStride);
    }
}

/** `to[row * toStride + column] = from[column * fromStride + row]` */
NOINLINE void transpose(float* to, Index toStride, const float* from, Index fromStride, Index rows, Index columns) {
  if (rows < 4 || columns < 4) {
    for (Index row = 0; row < rows; row++)
      for (Index column = 0; column < columns; column++) to[row * toStride + column] = from[column * fromStride + row];
    return;
  }
#if MELISMA_LANES >= 8
  if (columns % 16 == 0 || columns > 64) return transposeStrips<QuadPair, 2>(to, toStride, from, fromStride, rows, columns);
  if (columns >= 8) return transposeStrips<QuadPair, 1>(to, toStride, from, fromStride, rows, columns);
#else
  if (columns >= 8) return transposeStrips<Quad, 2>(to, toStride, from, fromStride, rows, columns);
#endif
  transposeStrips<Quad, 1>(to, toStride, from, fromStride, rows, columns);
}

/** `to[i * stride] += from[i]` */
INLINE void addRun(float* to, const float* from, Index count, Index stride = 1) {
  Index i = 0;
  if (stride == 1)
    for (; i < count; i += LANES) storeFirst(to + i, load(to + i) + load(from + i), count - i);
  else if (stride == 2)
    for (; i + 4 < count; i += 4) {
      Quad terms = load<Quad>(from + i);
      store(to + 2 * i, load<Quad>(to + 2 * i) + zipLow(terms, Quad{}));
      store(to + 2 * i + 4, load<Quad>(to + 2 * i + 4) + zipHigh(terms, Quad{}));
    }
  for (; i < count; i++) to[i * stride] += from[i];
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
