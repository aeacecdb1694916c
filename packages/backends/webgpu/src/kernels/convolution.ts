// A convolution and its gradients as matrix products, one for each group. Images are seen as
// [batch, groups, channels, height, width], and weights as [groups, filters, channels, height, width].
import { type ConvGeometry, type Epilogue, sizeOf, type View, viewOf } from "@melisma/tensor/backend";
import { Checks } from "../checks.ts";
import type { Machine } from "../machine.ts";
import { inPieces } from "../pieces.ts";
import { inputsUnder, type PaddedRange, part, type Sliding, windowsOver } from "../views.ts";
import { unflatten } from "../wgsl/assemble.ts";
import { type Factors, partOfTarget, plainTarget, product } from "./product.ts";
import { reduce } from "./reduction.ts";

/** The weights' gradient has few sums, of many terms. Slices of this many keep more threads at work. */
const SLICE_DEPTH = 1024;
const MAX_PARTIAL_SUMS = 2 ** 22;

/** A `right` that reads an image, or zero outside it. Both arguments end in a row and a column. */
function pixelOf(image: string): string {
  return /* wgsl */ `
fn right(column: vec4i, depth: vec4i) -> f32 {
  let at = column.zw + depth.zw;
  if (any(vec2u(at) >= vec2u(vec2(p.${image}_size3, p.${image}_size4)))) { return 0.0; }
  return load_${image}(column.y + depth.y + at.x * p.${image}_stride3 + at.y * p.${image}_stride4);
}`;
}

const outPixel = unflatten("n", ["image", "y", "z"], ["p.out_size3", "p.out_size4"]);

/** [filters, channels × taps] × [channels × taps, batch × pixels] */
const FORWARD: Factors = {
  name: "conv",
  source: /* wgsl */ `
fn prepare() {}
fn rowAt(m: i32) -> vec4i { return vec4(index_weight(item, m, 0, 0, 0)); }
fn columnAt(n: i32) -> vec4i {
  ${outPixel}
  return vec4(0, index_x(image, item, 0, 0, 0), y * p.strideY - p.top, z * p.strideX - p.left);
}
fn depthAt(k: i32) -> vec4i {
  ${unflatten("k", ["channel", "y", "z"], ["p.weight_size3", "p.weight_size4"])}
  let tap = index_weight(0, 0, channel, y, z) - p.weight_offset;
  return vec4(tap, channel * p.x_stride2, y * p.dilationY, z * p.dilationX);
}
fn left(row: vec4i, depth: vec4i) -> f32 { return load_weight(row.x + depth.x); }
${pixelOf("x")}
fn store(m: i32, n: i32, sum: f32) {
  ${outPixel}
  finish(image, item, m, y, z, sum);
}`,
};

const phasePixel = unflatten("n", ["image", "y", "z"], ["p.phaseHeight", "p.phaseWidth"]);

/**
 * [channels, filters × taps] × [filters × taps, batch × pixels], for each group and each phase of the stride.
 * A phase meets only every `tapStep`-th tap, so nothing is spent on the zeros between strides.
 */
const INPUT_GRADIENT: Factors = {
  name: "convInputGradient",
  source: /* wgsl */ `
const NO_TAP = -0x40000000;
var<private> groupIndex: i32;
var<private> phase: vec2i;
var<private> firstTap: vec2i;
// The output pixel that the first tap joins to the phase's first pixel.
var<private> origin: vec2i;

fn firstTapFor(place: i32, stride: i32, dilation: i32, taps: i32) -> i32 {
  var tap = 0;
  while (tap < taps && (place - tap * dilation) % stride != 0) { tap++; }
  return tap;
}
fn prepare() {
  ${unflatten("item", ["index", "y", "z"], ["p.phasesY", "p.phasesX"])}
  groupIndex = index;
  phase = vec2(y, z);
  firstTap = vec2(
    firstTapFor(y + p.top, p.strideY, p.dilationY, p.weight_size3),
    firstTapFor(z + p.left, p.strideX, p.dilationX, p.weight_size4));
  origin = (phase + vec2(p.top, p.left) - firstTap * vec2(p.dilationY, p.dilationX)) / vec2(p.strideY, p.strideX);
}
fn rowAt(m: i32) -> vec4i { return vec4(index_weight(groupIndex, 0, m, 0, 0)); }
fn columnAt(n: i32) -> vec4i {
  ${phasePixel}
  return vec4(0, index_incoming(image, groupIndex, 0, 0, 0), origin + vec2(y, z));
}
fn depthAt(k: i32) -> vec4i {
  ${unflatten("k", ["kernel", "y", "z"], ["p.phaseTapsY", "p.phaseTapsX"])}
  let tap = firstTap + vec2(y * p.tapStepY, z * p.tapStepX);
  if (tap.x >= p.weight_size3 || tap.y >= p.weight_size4) { return vec4(0, 0, NO_TAP, 0); }
  let weight = index_weight(0, kernel, 0, tap.x, tap.y) - p.weight_offset;
  return vec4(weight, kernel * p.incoming_stride2, -y * p.pixelStepY, -z * p.pixelStepX);
}
fn left(row: vec4i, depth: vec4i) -> f32 { return select(load_weight(row.x + depth.x), 0.0, depth.z == NO_TAP); }
${pixelOf("incoming")}
fn store(m: i32, n: i32, sum: f32) {
  ${phasePixel}
  let at = phase + vec2(y * p.strideY, z * p.strideX);
  if (at.x < p.out_size3 && at.y < p.out_size4) { finish(image, groupIndex, m, at.x, at.y, sum); }
}`,
};

const weightTap = unflatten("n", ["channel", "y", "z"], ["p.out_size4", "p.out_size5"]);

/** [filters, batch × pixels] × [batch × pixels, channels × taps], into [slices, …the weights' axes]. */
const WEIGHT_GRADIENT: Factors = {
  name: "convWeightGradient",
  source: /* wgsl */ `
fn prepare() {}
fn rowAt(m: i32) -> vec4i { return vec4(index_incoming(0, item, m, 0, 0)); }
fn columnAt(n: i32) -> vec4i {
  ${weightTap}
  return vec4(0, index_x(0, item, channel, 0, 0), y * p.dilationY - p.top, z * p.dilationX - p.left);
}
fn depthAt(k: i32) -> vec4i {
  ${unflatten("k", ["image", "y", "z"], ["p.incoming_size3", "p.incoming_size4"])}
  let pixel = index_incoming(image, 0, 0, y, z) - p.incoming_offset;
  return vec4(pixel, image * p.x_stride0, y * p.strideY, z * p.strideX);
}
fn left(row: vec4i, depth: vec4i) -> f32 { return load_incoming(row.x + depth.x); }
${pixelOf("x")}
fn store(m: i32, n: i32, sum: f32) {
  ${weightTap}
  finish(slice, item, m, channel, y, z, sum);
}`,
};

function grouped({ storage, offset, shape, strides }: View, axis: number, groups: number): View {
  const size = shape[axis] / groups;
  return {
    storage,
    offset,
    shape: shape.toSpliced(axis, 1, groups, size),
    strides: strides.toSpliced(axis, 0, size * strides[axis]),
  };
}

interface Problem {
  readonly out: View;
  readonly x: View;
  readonly weight: View;
  readonly vertical: Sliding;
  readonly horizontal: Sliding;
}

function checkedProblem(check: Checks, out: View, x: View, weight: View, geometry: ConvGeometry): Problem {
  const { stride, padding, dilation, groups } = geometry;
  check.atLeast(1, "stride, dilation and groups", ...stride, ...dilation, groups);
  check.atLeast(0, "padding", ...padding);
  const [batch, , height, width] = check.axes(x, 4);
  const [filters, channels, ...taps] = check.axes(check.dense(weight), 4);
  if (filters % groups !== 0) check.fail(`${filters} filters do not make ${groups} groups`);
  check.dense(x, [batch, channels * groups, height, width]);
  check.dense(out, [batch, filters, ...check.axes(out, 4).slice(2)]);
  const [vertical, horizontal] = taps.map((count, axis) => ({
    stride: stride[axis],
    padding: padding[axis],
    extent: (count - 1) * dilation[axis] + 1,
  }));
  return {
    out: grouped(out, 1, groups),
    x: grouped(x, 1, groups),
    weight: grouped(weight, 0, groups),
    vertical,
    horizontal,
  };
}

function numbersOf(geometry: ConvGeometry, rows: PaddedRange, columns: PaddedRange): Record<string, number> {
  const [strideY, strideX] = geometry.stride;
  const [dilationY, dilationX] = geometry.dilation;
  return { strideY, strideX, dilationY, dilationX, top: rows.padding, left: columns.padding };
}

export function conv(
  machine: Machine,
  result: View,
  input: View,
  filters: View,
  geometry: ConvGeometry,
  epilogue?: Epilogue,
): void {
  const check = new Checks(machine, "conv");
  const { out, x, weight, vertical, horizontal } = checkedProblem(check, result, input, filters, geometry);
  const ending = check.ending(result, 1, epilogue);
  const [bias, residual] = [ending.bias, ending.residual].map((view) => grouped(view, 1, geometry.groups));
  const target = { out, bias, residual, slope: ending.slope };
  const [, , channels, height, width] = x.shape;
  const taps = weight.shape[3] * weight.shape[4];
  inPieces(machine, [...out.shape, channels], (images, groups, f, y, z, c) => {
    const [rows, columns] = [inputsUnder(y, vertical, height), inputsUnder(z, horizontal, width)];
    const pixels = images.length * y.length * z.length;
    return product(
      machine,
      FORWARD,
      { items: groups.length, rows: f.length, columns: pixels, depth: c.length * taps },
      partOfTarget(
        machine,
        target,
        [images, groups, f, y, z],
        c.start === 0,
        c.start + c.length === channels,
      ),
      { x: part(x, images, groups, c, rows, columns), weight: part(weight, groups, f, c) },
      numbersOf(geometry, rows, columns),
    );
  });
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

export function convInputGradient(
  machine: Machine,
  xGradient: View,
  outGradient: View,
  filters: View,
  geometry: ConvGeometry,
): void {
  const check = new Checks(machine, "convInputGradient");
  const problem = checkedProblem(check, outGradient, xGradient, filters, geometry);
  const { out, x, weight, vertical, horizontal } = problem;
  const { stride, dilation } = geometry;
  const common = stride.map((step, axis) => greatestCommonDivisor(step, dilation[axis]));
  const tapStep = stride.map((step, axis) => step / common[axis]);
  const phaseTaps = tapStep.map((step, axis) => Math.ceil(weight.shape[3 + axis] / step));
  const target = plainTarget(machine, x);
  inPieces(machine, [...x.shape, out.shape[2]], (images, groups, c, y, z, f) => {
    const [rows, columns] = [
      windowsOver(y, vertical, out.shape[3]),
      windowsOver(z, horizontal, out.shape[4]),
    ];
    const [phasesY, phasesX] = [Math.min(stride[0], y.length), Math.min(stride[1], z.length)];
    const [phaseHeight, phaseWidth] = [Math.ceil(y.length / stride[0]), Math.ceil(z.length / stride[1])];
    return product(
      machine,
      INPUT_GRADIENT,
      {
        items: groups.length * phasesY * phasesX,
        rows: c.length,
        columns: images.length * phaseHeight * phaseWidth,
        depth: f.length * phaseTaps[0] * phaseTaps[1],
      },
      partOfTarget(machine, target, [images, groups, c, y, z], f.start === 0, true),
      { incoming: part(out, images, groups, f, rows, columns), weight: part(weight, groups, f, c) },
      {
        ...numbersOf(geometry, rows, columns),
        ...{ phasesY, phasesX, phaseHeight, phaseWidth },
        ...{ tapStepY: tapStep[0], tapStepX: tapStep[1], phaseTapsY: phaseTaps[0], phaseTapsX: phaseTaps[1] },
        ...{ pixelStepY: dilation[0] / common[0], pixelStepX: dilation[1] / common[1] },
      },
    );
  });
}

export function convWeightGradient(
  machine: Machine,
  weightGradient: View,
  outGradient: View,
  input: View,
  geometry: ConvGeometry,
): void {
  const check = new Checks(machine, "convWeightGradient");
  const problem = checkedProblem(check, outGradient, input, weightGradient, geometry);
  const { out, x, weight, vertical, horizontal } = problem;
  const [batch, , , outHeight, outWidth] = out.shape;
  const [, , channels, height, width] = x.shape;
  const size = sizeOf(weight.shape);
  if (size === 0) return;
  const room = Math.floor(Math.min(MAX_PARTIAL_SUMS, machine.limits.pageLength) / size);
  const slices = Math.max(1, Math.min(room, Math.floor((batch * outHeight * outWidth) / SLICE_DEPTH)));
  const taps = weight.shape[3] * weight.shape[4];

  machine.withTemporaries((temporary) => {
    const shape = [slices, ...weight.shape];
    const target = plainTarget(machine, slices > 1 ? temporary(shape) : viewOf(weight, shape));
    inPieces(machine, [...out.shape, channels], (images, groups, f, y, z, c) => {
      const [rows, columns] = [inputsUnder(y, vertical, height), inputsUnder(z, horizontal, width)];
      const depth = images.length * y.length * z.length;
      return product(
        machine,
        WEIGHT_GRADIENT,
        {
          items: groups.length,
          rows: f.length,
          columns: c.length * taps,
          depth,
          slices,
          runsAlongDepth: true,
        },
        partOfTarget(
          machine,
          target,
          [undefined, groups, f, c],
          images.start + y.start + z.start === 0,
          true,
        ),
        { incoming: part(out, images, groups, f, y, z), x: part(x, images, groups, c, rows, columns) },
        numbersOf(geometry, rows, columns),
      );
    });
    if (slices > 1) reduce(machine, "sum", viewOf(weight, [1, size]), viewOf(target.out, [1, slices, size]));
  });
}
