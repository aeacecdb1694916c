// Kernels along the middle axis of [outer, length, inner].
#pragma once
#include "call.h"
#include "move.h"

namespace {

/** The sum of the vectors `term(i)`, over `count` elements. Short float sums add up in double precision. */
template <class Term> INLINE double sumOver(Index count, Term term) {
  constexpr Index BLOCK = 128 * LANES;
  double total = 0;
  for (Index i = 0; i < count;) {
    Vec sums[4] = {};
    Index end = i + lesser(count - i, BLOCK);
    for (; i + 4 * LANES <= end; i += 4 * LANES) {
      UNROLLED for (Index part = 0; part < 4; part++) sums[part] += term(i + part * LANES);
    }
    for (; i < end; i += LANES) sums[0] += keepFirst(term(i), end - i);
    total += sumLanes((sums[0] + sums[1]) + (sums[2] + sums[3]));
  }
  return total;
}

NOINLINE double sumOf(const float* x, Index count) {
  return sumOver(count, [=](Index i) { return load(x + i); });
}

NOINLINE double squaredDistance(const float* x, Index count, float center) {
  return sumOver(count, [=](Index i) { return (load(x + i) - center) * (load(x + i) - center); });
}

/** The largest of `sign * x`. */
NOINLINE float largestOf(const float* x, Index count, float sign = 1) {
  Vec best = splat(-INFINITE);
  for (Index i = 0; i < count; i += LANES) best = maxOrNan(best, keepFirst(sign * load(x + i), count - i, -INFINITE));
  float result = best[0];
  for (Index lane = 1; lane < LANES; lane++) result = maxOrNan(result, best[lane]);
  return result;
}

enum ReduceOp { REDUCE_SUM, REDUCE_MAX, REDUCE_MIN, REDUCE_ARGMAX };
constexpr Index REDUCED_COLUMNS = 256;

/** Reduces `count` ≤ REDUCED_COLUMNS adjacent columns of [length, stride]. */
void reduceColumns(Index op, float* out, const float* x, Index length, Index stride, Index count) {
  constexpr Index BLOCK = 128;  // Rows summed apart from the total, which bounds the rounding error.
  float sign = op == REDUCE_MIN ? -1 : 1, start = op == REDUCE_SUM ? 0 : -INFINITE;
  Vec totals[REDUCED_COLUMNS / LANES], parts[REDUCED_COLUMNS / LANES];
  Index vectors = ceilDivide(count, LANES);
  for (Index v = 0; v < vectors; v++) totals[v] = splat(start), parts[v] = Vec{};
  for (Index row = 0; row < length; row++, x += stride) {
    if (op != REDUCE_SUM) {
      for (Index v = 0; v < vectors; v++) totals[v] = maxOrNan(totals[v], sign * load(x + v * LANES));
      continue;
    }
    for (Index v = 0; v < vectors; v++) parts[v] += load(x + v * LANES);
    if (row % BLOCK == BLOCK - 1)
      for (Index v = 0; v < vectors; v++) totals[v] += parts[v], parts[v] = Vec{};
  }
  for (Index v = 0; v < vectors; v++) storeFirst(out + v * LANES, sign * totals[v] + parts[v], count - v * LANES);
}

Int indexOfLargest(const float* x, Index length, Index stride) {
  Int best = 0;
  float largest = x[0];
  for (Index i = 1; i < length && largest == largest; i++)
    if (!(x[i * stride] <= largest)) largest = x[i * stride], best = Int(i);
  return best;
}

Status reduce(Call& call) {
  Index op = call.next();
  float *out = call.next(), *x = call.next();
  Index outer = call.next(), length = call.next(), inner = call.next();
  call.share(outer * inner, float(length) * 1.5f / LANES, [&](Index begin, Index end, Index) {
    for (Index i = begin, count; i < end; i += count) {
      Index column = inner == 1 ? 0 : i % inner;
      const float* first = x + (i - column) * length + column;
      count = op == REDUCE_ARGMAX ? 1 : lesser(lesser(inner - column, end - i), REDUCED_COLUMNS);
      if (op == REDUCE_ARGMAX) ((Int*)out)[i] = indexOfLargest(first, length, inner);
      else if (inner > 1) reduceColumns(op, out + i, first, length, inner, count);
      else if (op == REDUCE_SUM) out[i] = float(sumOf(first, length));
      else out[i] = op == REDUCE_MAX ? largestOf(first, length) : -largestOf(first, length, -1);
    }
  });
  return DONE;
}

/** `gather`, or with `scatters` its gradient: `table` is [outer, length, inner], `picked` [outer, count, inner]. */
Status gatherOrScatter(Call& call) {
  Index scatters = call.next();
  float *table = call.next(), *picked = call.next();
  const Int* indices = call.next();
  Index outerStride = call.next(), stride = call.next();
  Index outer = call.next(), length = call.next(), count = call.next(), inner = call.next();
  for (Index o = 0; o < outer; o++)
    for (Index j = 0; j < count; j++, picked += inner) {
      Index index = indices[o * outerStride + j * stride];
      if (index < 0 || index >= length) return INDEX_OUT_OF_RANGE;
      float* row = table + (o * length + index) * inner;
      if (inner == 1) scatters ? *row += *picked : *picked = *row;
      else if (!scatters) copyRun(picked, row, inner);
      else addRun(row, picked, inner);
    }
  return DONE;
}

}  // namespace
