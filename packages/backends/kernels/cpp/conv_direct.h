// Convolution and its weight gradient as matrix products over tiles of the output.
//
// The input under a tile is first copied to a patch: zero-padded, and split into one plane for each phase of the
// stride. In a patch, every tap of every channel is a plain offset, and adjacent outputs read adjacent floats.
#pragma once
#include "conv_shape.h"
#include "gemm.h"

namespace {

/** How many of the stride's phases some tap reads. */
INLINE Index phasesOf(const ConvAxis& axis) { return lesser(axis.stride, (axis.taps - 1) * axis.dilation + 1); }
/** Patch positions beyond the last output's own. */
INLINE Index haloOf(const ConvAxis& axis) { return (axis.taps - 1) * axis.dilation / axis.stride; }
INLINE bool isIdentity(const ConvAxis& axis) {
  return axis.taps == 1 && axis.padding == 0 && axis.input == axis.output && (axis.stride == 1 || axis.input == 1);
}

struct DirectConv : ConvShape {
  /** Output pixels per tile. */
  Index tile;
  /** The size of each plane of a patch. No rows means a 1×1 convolution that reads the input in place. */
  Index patchRows, patchColumns;

  explicit DirectConv(const ConvShape& shape) : ConvShape(shape) {
    // The patch shares the L2 cache with the packed panels; but its halo, which is copied again for the next tile,
    // should stay a small part of it.
    bool inPlace = isIdentity(y) && isIdentity(x);
    double cached = lesser(2048., greater(inPlace ? 896. : 224., 32 * 1024 / planes()));
    double least = inPlace ? 0 : y.output == 1 ? 2. * haloOf(x) : double(x.output) * greater(1., 2. * haloOf(y));
    tile = lesser(pixels(), evenPart(pixels(), Index(lesser(double(pixels()), greater(cached, least))), PANEL));
    patchRows = inPlace ? 0 : lesser(y.output, ceilDivide(tile - 1, x.output) + 1) + haloOf(y);
    patchColumns = (y.output == 1 ? tile : x.output) + haloOf(x);
  }

  double planes() const { return double(inChannels) * double(phasesOf(y)) * double(phasesOf(x)); }
  Index tiles() const { return ceilDivide(pixels(), tile); }

  /** The table of `listOffsets` is shared; each thread has room for a product and then a patch. */
  Scratch prepare(Call& call) const {
    Scratch scratch = call.reserve(GEMM_SCRATCH + planes() * double(patchRows) * double(patchColumns), double(depth()));
    if (scratch && patchRows) listOffsets((Int*)scratch.shared);
    return scratch;
  }

  /** Where in a patch each of the `depth()` taps starts. */
  void listOffsets(Int* offsets) const {
    Index plane = patchRows * patchColumns, channelFloats = phasesOf(y) * phasesOf(x) * plane;
    for (Index tap = 0; tap < taps() && inChannels > 0; tap++) {
      Index down = tap / x.taps * y.dilation, across = tap % x.taps * x.dilation;
      Index phase = down % y.stride * phasesOf(x) + across % x.stride;
      offsets[tap] = Int(phase * plane + down / y.stride * patchColumns + across / x.stride);
    }
    for (Index k = taps(); k < depth(); k++) offsets[k] = Int(offsets[k - taps()] + channelFloats);
  }
};

/** The outputs [first, first + count) of one image and group: whole rows, or part of the only row. */
struct Tile {
  const DirectConv& conv;
  Index first, count;
  /** The output pixel at the patch's origin. */
  Index top, left;

  Tile(const DirectConv& convolution, Index index)
      : conv(convolution),
        first(index * conv.tile),
        count(lesser(conv.tile, conv.pixels() - first)),
        top(first / conv.x.output),
        left(conv.y.output == 1 ? first : 0) {}

  Index patchPosition(Index pixel) const {
    return (pixel / conv.x.output - top) * conv.patchColumns + pixel % conv.x.output - left;
  }

  NOINLINE void fillPatch(float* patch, const float* image) const {
    const ConvAxis y = conv.y, x = conv.x;
    Index rowPhases = phasesOf(y), columnPhases = phasesOf(x);
    Index rows = (first + count - 1) / x.output - top + 1 + haloOf(y), plane = conv.patchRows * conv.patchColumns;
    Index width = y.output == 1 ? count + haloOf(x) : conv.patchColumns;
    for (Index across = 0; across < columnPhases; across++) {
      // Patch columns [begin, end) lie inside the input.
      Index origin = left * x.stride + across - x.padding;
      Index begin = lesser(width, ceilDivide(greater(-origin, Index(0)), x.stride));
      Index end = greater(begin, lesser(width, ceilDivide(greater(x.input - origin, Index(0)), x.stride)));
      for (Index channel = 0; channel < conv.inChannels; channel++)
        for (Index down = 0; down < rowPhases; down++) {
          float* to = patch + ((channel * rowPhases + down) * columnPhases + across) * plane;
          for (Index row = 0; row < rows; row++, to += conv.patchColumns) {
            Index inputRow = (top + row) * y.stride + down - y.padding;
            if (inputRow < 0 || inputRow >= y.input) {
              fillRun(to, 0, width);
              continue;
            }
            const float* from = image + (channel * y.input + inputRow) * x.input + origin;
            for (Index column = 0; column < begin; column++) to[column] = 0;
            copyRun(to + begin, from + begin * x.stride, end - begin, x.stride);
            for (Index column = end; column < width; column++) to[column] = 0;
          }
        }
    }
  }
};

/** The matrix [taps, pixels of a tile], which exists only as its packed blocks. */
struct UnfoldedPatch {
  const Tile& tile;
  const float* patch;
  const Int* offsets;
};

void pack(const UnfoldedPatch& unfolded, float* panels, Block block) {
  const Tile& tile = unfolded.tile;
  const Int* offsets = unfolded.offsets + block.k;
  Index width = tile.conv.x.output;
  for (Index column = 0; column < block.columns; column += PANEL) {
    // A panel's pixels span one or more output rows. Each vector copied overruns into the place of the next.
    Index lanes[PANEL], positions[PANEL], copies = 0, columns = lesser(PANEL, block.columns - column);
    for (Index lane = 0; lane < columns; copies++) {
      Index pixel = tile.first + block.column + column + lane;
      lanes[copies] = lane, positions[copies] = tile.patchPosition(pixel);
      lane += lesser(LANES, width - pixel % width);
    }
    float* to = panels + column * block.depth;
    if (copies == 2) {
      const float *first = unfolded.patch + positions[0], *second = unfolded.patch + positions[1];
      for (Index k = 0, lane = lanes[1]; k < block.depth; k++, to += PANEL)
        store(to, load(first + offsets[k])), store(to + lane, load(second + offsets[k]));
      continue;
    }
    for (Index k = 0; k < block.depth; k++, to += PANEL) {
      const float* from = unfolded.patch + offsets[k];
      for (Index copy = 0; copy < copies; copy++) store(to + lanes[copy], load(from + positions[copy]));
    }
  }
}

Status convolveDirectly(Call& call, const DirectConv& conv, float* out, const float* x, const float* weight,
                        const Epilogue& epilogue) {
  Scratch scratch = conv.prepare(call);
  if (!scratch) return NEEDS_SCRATCH;
  const Int* offsets = (Int*)scratch.shared;
  Index pixels = conv.pixels(), depth = conv.depth(), tiles = conv.tiles(), units = conv.batch * conv.groups * tiles;
  // With too few tiles to go round, threads also divide the output channels.
  Index threads = call.threadsFor(conv.cycles());
  Index parts = units % threads == 0 || units >= 6 * threads ? 1 : threads;
  call.share(units * parts, conv.cycles() / float(units * parts), [&](Index begin, Index end, Index thread) {
    for (Index task = begin; task < end; task++) {
      Index unit = task % units, image = unit / tiles;  // `image` counts groups too.
      Span channels = Span::part(conv.outChannels, parts, task / units, 4);
      if (channels.count == 0) continue;
      Tile tile(conv, unit % tiles);
      const float* input = x + image * conv.inChannels * conv.inputPixels();
      float* patch = scratch.of(thread) + GEMM_SCRATCH;
      if (conv.patchRows) tile.fillPatch(patch, input);
      UnfoldedPatch unfolded{tile, patch, offsets};
      Matrix inPlace{input + tile.first, pixels, 1};
      Index channel = image % conv.groups * conv.outChannels + channels.begin;
      Index offset = (image * conv.outChannels + channels.begin) * pixels + tile.first;
      Matrix filters{weight + channel * depth, depth, 1};
      multiply({channels.count, tile.count, depth, filters, out + offset, pixels, epilogue.from(channel, 0, offset)},
               conv.patchRows ? Packer(&unfolded) : Packer(&inPlace), scratch.of(thread));
    }
  });
  return DONE;
}

/** The matrix [patch positions, output channels]: a tile's output gradient, with zeros at each row's halo. */
struct SpreadGradient {
  /** [pixels of the tile, output channels] */
  Matrix gradient;
  Index rowPixels, rowPositions;
  /** How far into its first row the tile starts. */
  Index indent = 0;
};

void pack(const SpreadGradient& spread, float* panels, Block block) {
  clearLastPanel(panels, block);
  for (Index column = 0; column < block.columns; column += PANEL)
    for (Index k = 0, count; k < block.depth; k += count) {
      Index position = spread.indent + block.k + k;
      Index row = position / spread.rowPositions, across = position % spread.rowPositions;
      bool inHalo = across >= spread.rowPixels;
      count = lesser(block.depth - k, (inHalo ? spread.rowPositions : spread.rowPixels) - across);
      float* to = panels + column * block.depth + k * PANEL;
      Matrix from = spread.gradient.from(row * spread.rowPixels + across - spread.indent, block.column + column);
      if (inHalo) fillRun(to, 0, count * PANEL);
      else copyMatrix(to, PANEL, from, count, lesser(PANEL, block.columns - column));
    }
}

/** As `convWeightSums`. Each tap's row of the left factor is read in place from the patch. */
Status sumWeightsDirectly(Call& call, const DirectConv& conv, float* sums, Index parts, const float* x,
                          const float* outGradient) {
  Scratch scratch = conv.prepare(call);
  if (!scratch) return NEEDS_SCRATCH;
  const Int* offsets = (Int*)scratch.shared;
  Index pixels = conv.pixels(), depth = conv.depth(), tiles = conv.tiles(), tasks = parts * conv.groups;
  call.share(tasks, conv.cycles() / float(tasks), [&](Index begin, Index end, Index thread) {
    for (Index task = begin; task < end; task++) {
      float *sum = sums + task * depth * conv.outChannels, *patch = scratch.of(thread) + GEMM_SCRATCH;
      Span units = Span::part(conv.batch * tiles, parts, task / conv.groups, 1);
      if (units.count == 0) fillRun(sum, 0, depth * conv.outChannels);
      for (Index unit = units.begin; unit < units.begin + units.count; unit++) {
        Index image = unit / tiles * conv.groups + task % conv.groups;
        Tile tile(conv, unit % tiles);
        const float* input = x + image * conv.inChannels * conv.inputPixels();
        SpreadGradient spread{{outGradient + image * conv.outChannels * pixels + tile.first, 1, pixels}, tile.count, tile.count};
        Product product{depth, conv.outChannels, tile.count, {input + tile.first, pixels, 1}, sum, conv.outChannels, {}};
        if (unit > units.begin) product.epilogue.residual = sum;
        if (conv.patchRows) {
          tile.fillPatch(patch, input);
          spread.indent = tile.patchPosition(tile.first);
          product.left = {patch + spread.indent, 0, 1}, product.leftOffsets = offsets;
          product.depth = tile.patchPosition(tile.first + tile.count - 1) + 1 - spread.indent;
          if (conv.y.output > 1) spread.rowPixels = conv.x.output, spread.rowPositions = conv.patchColumns;
        }
        multiply(product, &spread, scratch.of(thread));
      }
    }
  });
  return DONE;
}

}  // namespace
