// Convolution with 3×3 filters, or 3, 5 or 7 taps in one dimension, in a quarter to a half of the multiplications.
//
// A block of tiles is moved to channels-last order and transformed (toom_cook.h); each point of the transform is
// then one matrix product over the channels. Errors are some ten times those of the direct method.
#pragma once
#include "winograd_plan.h"

namespace {

/** Writes the filters `outputs` (one panel) × `inputs` as [points][inputs][PANEL]. `taps` holds as many untransformed. */
NOINLINE void transformFilters(Spaced to, const ConvShape& shape, const MinimalFilter& filter, const float* weight,
                               Span outputs, Span inputs, float* taps) {
  Index area = shape.taps();
  if (outputs.count < PANEL) fillRun(taps, 0, inputs.count * area * PANEL);
  transpose(taps, PANEL, weight + outputs.begin * shape.depth() + inputs.begin * area, shape.depth(), inputs.count * area,
            outputs.count);
  for (Index channel = 0; channel < inputs.count; channel++)
    filter.evaluateTaps({to.start + channel * PANEL, to.stride}, {taps + channel * area * PANEL, PANEL}, PANEL);
}

INLINE Span panelOf(const ConvShape& shape, Index panel) {
  return {panel * PANEL, lesser(PANEL, shape.outChannels - panel * PANEL)};
}

/** Transforms all the weights, then takes the images through them a block at a time. */
Status convolveBlockByBlock(Call& call, const ConvShape& shape, const Winograd& plan, float* out, const float* x,
                            const float* weight, const Epilogue& epilogue) {
  const MinimalFilter& filter = *plan.filter;
  Index inChannels = shape.inChannels, outChannels = shape.outChannels;
  Index panels = ceilDivide(outChannels, PANEL), weightStride = panels * PANEL * inChannels + 16;
  double inFloats = plan.transformedFloats(plan.in), outFloats = plan.transformedFloats(plan.out);
  Scratch scratch = call.reserve(greater(inFloats + outFloats + plan.bandFloats(), double(shape.depth()) * PANEL),
                                 double(filter.points()) * double(weightStride));
  if (!scratch) return NEEDS_SCRATCH;

  float* weights = scratch.shared;  // [points][panels][input channels][PANEL]
  call.share(panels, float(inChannels * filter.points()) * 8, [&](Index begin, Index end, Index thread) {
    for (Index panel = begin; panel < end; panel++)
      transformFilters({weights + panel * inChannels * PANEL, weightStride}, shape, filter, weight, panelOf(shape, panel),
                       {0, inChannels}, scratch.of(thread));
  });

  call.share(plan.blocks(), shape.cycles() / float(2 * plan.blocks()), [&](Index begin, Index end, Index thread) {
    float *inputs = scratch.of(thread), *products = inputs + Index(inFloats), *staged = products + Index(outFloats);
    Index columns = roundUp(outChannels, LANES);
    for (Index block = begin; block < end; block++) {
      plan.transformBlock(inputs, plan.in, x, block, staged, filter.combineInputs);
      for (Index point = 0; point < filter.points(); point++) {
        Matrix left{inputs + point * plan.pointStride(plan.in), plan.in.pitch(), 1};
        float* product = products + point * plan.pointStride(plan.out);
        multiplyBlock({plan.tilesIn(block), columns, inChannels, left, product, plan.out.pitch(), {}},
                      {0, inChannels, 0, columns}, {weights + point * weightStride}, nullptr);
      }
      plan.collectBlock(out, {0, outChannels}, epilogue, products, block, staged);
    }
  });
  return DONE;
}

/** Transforms the one block of tiles, then takes the weights through it in pieces that never leave the cache. */
Status convolvePanelByPanel(Call& call, const ConvShape& shape, const Winograd& plan, float* out, const float* x,
                            const float* weight, const Epilogue& epilogue) {
  constexpr Index PIECE = 64, WEIGHT_STRIDE = PIECE * PANEL + 16;
  const MinimalFilter& filter = *plan.filter;
  Index points = filter.points(), area = shape.taps(), panels = ceilDivide(shape.outChannels, PANEL);
  Index productFloats = points * (plan.tilesIn(0) * roundUp(PANEL, 16) + 16);
  Scratch scratch = call.reserve(double(points * WEIGHT_STRIDE + productFloats + PIECE * area * PANEL) + plan.bandFloats(),
                                 plan.transformedFloats(plan.in));
  if (!scratch) return NEEDS_SCRATCH;

  plan.transformBlock(scratch.shared, plan.in, x, 0, scratch.of(0), filter.combineInputs);
  call.share(panels, shape.cycles() / float(2 * panels), [&](Index begin, Index end, Index thread) {
    float *weights = scratch.of(thread), *products = weights + points * WEIGHT_STRIDE, *staged = products + productFloats;
    for (Index panel = begin; panel < end; panel++) {
      Span outputs = panelOf(shape, panel);
      Grid grid = plan.out;
      grid.channels = outputs.count;
      Index columns = roundUp(outputs.count, LANES);
      for (Index first = 0; first < shape.inChannels; first += PIECE) {
        Index count = lesser(PIECE, shape.inChannels - first);
        transformFilters({weights, WEIGHT_STRIDE}, shape, filter, weight, outputs, {first, count}, staged);
        bool lastPiece = first + count == shape.inChannels;
        const float* next = weight + (lastPiece ? outputs.begin + PANEL : outputs.begin) * shape.depth() +
                            (lastPiece ? 0 : first + PIECE) * area;
        for (Index point = 0; point < points; point++) {
          // The next piece is fetched from memory meanwhile, a few lines of each filter at a time.
          for (Index at = point * 16; at < PIECE * area; at += points * 16)
            for (Index row = 0; row < PANEL; row++) prefetch(next + row * shape.depth() + at);
          Matrix left{scratch.shared + point * plan.pointStride(plan.in), plan.in.pitch(), 1};
          float* product = products + point * plan.pointStride(grid);
          multiplyBlock({plan.tilesIn(0), columns, shape.inChannels, left, product, grid.pitch(), {}},
                        {first, count, 0, columns}, {weights + point * WEIGHT_STRIDE}, nullptr);
        }
      }
      plan.collectBlock(out, outputs, epilogue, products, 0, staged);
    }
  });
  return DONE;
}

/** As `convWeightSums`. */
Status sumWeightsByWinograd(Call& call, const ConvShape& shape, const Winograd& plan, float* sums, Index parts,
                            const float* x, const float* outGradient) {
  const MinimalFilter& filter = *plan.filter;
  Index inChannels = shape.inChannels, outChannels = shape.outChannels, pitch = plan.out.pitch();
  Index totalStride = inChannels * pitch + 16, taps = shape.taps();
  double inFloats = plan.transformedFloats(plan.in), outFloats = plan.transformedFloats(plan.out);
  double totalFloats = double(filter.points()) * double(totalStride);
  Scratch scratch = call.reserve(GEMM_SCRATCH + totalFloats + inFloats + outFloats + plan.bandFloats());
  if (!scratch) return NEEDS_SCRATCH;

  call.share(parts, shape.cycles() / float(parts), [&](Index begin, Index end, Index thread) {
    float *totals = scratch.of(thread) + GEMM_SCRATCH, *inputs = totals + Index(totalFloats);
    float *gradients = inputs + Index(inFloats), *staged = gradients + Index(outFloats);
    for (Index part = begin; part < end; part++) {
      Span blocks = Span::part(plan.blocks(), parts, part, 1);
      if (blocks.count == 0) fillRun(totals, 0, Index(totalFloats));
      for (Index block = blocks.begin; block < blocks.begin + blocks.count; block++) {
        plan.transformBlock(inputs, plan.in, x, block, staged, filter.combineInputs);
        plan.transformBlock(gradients, plan.out, outGradient, block, staged, filter.evaluateOutputs);
        for (Index point = 0; point < filter.points(); point++) {
          Matrix left{inputs + point * plan.pointStride(plan.in), 1, plan.in.pitch()};
          Matrix right{gradients + point * plan.pointStride(plan.out), pitch, 1};
          Product product{inChannels, roundUp(outChannels, LANES), plan.tilesIn(block), left, totals + point * totalStride, pitch, {}};
          if (block > blocks.begin) product.epilogue.residual = product.out;
          multiply(product, &right, scratch.of(thread));
        }
      }
      for (Index channel = 0; channel < inChannels; channel++) {
        filter.collectTaps({staged, pitch}, {totals + channel * pitch, totalStride}, outChannels);
        copyMatrix(sums + (part * inChannels + channel) * taps * outChannels, outChannels, {staged, pitch, 1}, taps, outChannels);
      }
    }
  });
  return DONE;
}

}  // namespace
