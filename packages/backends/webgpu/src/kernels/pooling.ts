// Images are seen as [planes, height, width].
import { type PoolGeometry, type PoolOp, type View, viewOf } from "@melisma/tensor/backend";
import { Checks } from "../checks.ts";
import type { Machine } from "../machine.ts";
import { inPieces } from "../pieces.ts";
import { inputsUnder, type PaddedRange, part, type Sliding, windowsOver } from "../views.ts";
import { forEachElement, type Shader } from "../wgsl/assemble.ts";

/** `step` sees each `value` of the window, and its `tap`, which counts through the window by rows. */
function overWindow(name: string, start: string, step: string, result: string): Shader {
  const body = /* wgsl */ `
  let top = y * p.strideY - p.top;
  let left = z * p.strideX - p.left;
  ${start}
  for (var row = max(top, 0); row < min(top + p.height, p.x_size1); row++) {
    for (var column = max(left, 0); column < min(left + p.width, p.x_size2); column++) {
      let value = get_x(plane, row, column);
      let tap = (row - top) * p.width + column - left;
      ${step}
    }
  }
  set_out(plane, y, z, ${result});`;
  return { name, source: () => forEachElement("out", ["plane", "y", "z"], body) };
}

/** Sums `term` over the windows that cover an input, which is their `tap`. */
function overCovers(name: string, term: string): Shader {
  const body = /* wgsl */ `
  let at = vec2(y + p.top, z + p.left);
  var sum = 0.0;
  let first = vec2(divideUp(max(at.x - p.height + 1, 0), p.strideY), divideUp(max(at.y - p.width + 1, 0), p.strideX));
  for (var row = first.x; row < p.incoming_size1 && row * p.strideY <= at.x; row++) {
    for (var column = first.y; column < p.incoming_size2 && column * p.strideX <= at.y; column++) {
      let gradient = get_incoming(plane, row, column);
      let tap = (at.x - row * p.strideY) * p.width + at.y - column * p.strideX;
      sum += ${term};
    }
  }
  set_out(plane, y, z, sum);`;
  return { name, source: () => forEachElement("out", ["plane", "y", "z"], body) };
}

const AREA = "(f32(p.height) * f32(p.width))";

function shaderFor(op: PoolOp | "winner"): Shader {
  if (op === "average") return overWindow("average pool", "var sum = 0.0;", "sum += value;", `sum / ${AREA}`);
  return overWindow(
    `${op} pool`,
    "var best = minusInfinity(); var winner = -1;",
    "if (winner < 0 || (!isNan(best) && (isNan(value) || value > best))) { best = value; winner = tap; }",
    op === "max" ? "best" : "winner",
  );
}

function checkedPlanes(check: Checks, op: PoolOp, out: View, x: View, geometry: PoolGeometry): View[] {
  if (op !== "max" && op !== "average") check.fail(`there is no op "${op}"`);
  check.atLeast(1, "size and stride", ...geometry.size, ...geometry.stride);
  check.atLeast(0, "padding", ...geometry.padding);
  const [batch, channels] = check.axes(out, 4);
  return [out, x].map((view) => {
    const [, , height, width] = check.axes(view, 4);
    return viewOf(check.dense(view, [batch, channels, height, width]), [batch * channels, height, width]);
  });
}

function along(axis: 0 | 1, { size, stride, padding }: PoolGeometry): Sliding {
  return { stride: stride[axis], padding: padding[axis], extent: size[axis] };
}

function numbersOf(geometry: PoolGeometry, rows: PaddedRange, columns: PaddedRange): Record<string, number> {
  const [height, width] = geometry.size;
  const [strideY, strideX] = geometry.stride;
  return { height, width, strideY, strideX, top: rows.padding, left: columns.padding };
}

function slide(machine: Machine, shader: Shader, out: View, x: View, geometry: PoolGeometry): void {
  inPieces(machine, out.shape, (planes, y, z) => {
    const rows = inputsUnder(y, along(0, geometry), x.shape[1]);
    const columns = inputsUnder(z, along(1, geometry), x.shape[2]);
    return {
      shader,
      outputs: { out: part(out, planes, y, z) },
      inputs: { x: part(x, planes, rows, columns) },
      integers: numbersOf(geometry, rows, columns),
    };
  });
}

export function pool(machine: Machine, op: PoolOp, result: View, input: View, geometry: PoolGeometry): void {
  const [out, x] = checkedPlanes(new Checks(machine, "pool"), op, result, input, geometry);
  slide(machine, shaderFor(op), out, x, geometry);
}

export function poolGradient(
  machine: Machine,
  op: PoolOp,
  xGradient: View,
  outGradient: View,
  input: View,
  geometry: PoolGeometry,
): void {
  const check = new Checks(machine, "poolGradient");
  const [incoming, x] = checkedPlanes(check, op, outGradient, input, geometry);
  const out = viewOf(check.dense(xGradient, input.shape), x.shape);
  const shader = overCovers(
    `${op} poolGradient`,
    op === "max" ? "select(0.0, gradient, get_winners(plane, row, column) == tap)" : `gradient / ${AREA}`,
  );
  machine.withTemporaries((temporary) => {
    const winners = op === "max" ? temporary(incoming.shape, "int32") : machine.constant(0, incoming.shape);
    if (op === "max") slide(machine, shaderFor("winner"), winners, x, geometry);
    inPieces(machine, out.shape, (planes, y, z) => {
      const rows = windowsOver(y, along(0, geometry), incoming.shape[1]);
      const columns = windowsOver(z, along(1, geometry), incoming.shape[2]);
      return {
        shader,
        outputs: { out: part(out, planes, y, z) },
        inputs: {
          incoming: part(incoming, planes, rows, columns),
          winners: part(winners, planes, rows, columns),
        },
        integers: numbersOf(geometry, rows, columns),
      };
    });
  });
}
