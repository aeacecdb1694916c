// The functions that a GPU's built-ins get only roughly right, far more tightly and widely than the suite asks.
import { CaseList } from "../../src/case.ts";

const TIGHT = { relative: 6e-7, absolute: 1e-37 };
const SPECIAL = [Number.NaN, Infinity, -Infinity, 0, -0, 1, -1, 3e38, -2e-38];

/** From 10 ** low to 10 ** high, evenly in the exponent, with alternating signs. */
const decades = (low, high) => ({
  range: [low, high],
  values: (i, exponent) => (i % 2 === 0 ? 1 : -1) * 10 ** exponent,
});

const list = new CaseList();
for (const [op, options, alpha, tolerance = TIGHT] of [
  ["sin", decades(-30, 38)],
  ["cos", decades(-30, 38)],
  ["sin", { values: (i) => (i * Math.PI) / 2 }, 0, { ...TIGHT, absolute: 1e-11 }],
  ["exp", decades(-8, 1.94)],
  ["log", decades(-44, 38)],
  ["log", { range: [0.99, 1.01] }],
  ["tanh", decades(-30, 38)],
  ["erf", decades(-30, 38)],
  ["erf", { range: [-4, 4] }],
  ["sigmoid", decades(-8, 1.9)],
  ["softplus", decades(-8, 1.9)],
  ["elu", decades(-30, 3), 1],
  ["pow", decades(-3, 3), 0.3],
  ["pow", decades(-3, 3), -7],
  ["pow", decades(-1, 1), 21, { relative: 1e-5 }],
]) {
  list.add(`${op}(${alpha ?? ""}) over ${options.range ?? "quarter turns"}`, tolerance, (backend, arena) =>
    backend.unary(op, arena.output([4001]), arena.input([4001], options), alpha),
  );
}
const count = SPECIAL.length;
for (const [title, y, x] of [
  ["of any two sizes", decades(-9, 9), { ...decades(-9, 9), values: (i, e) => (i % 3 ? 1 : -1) * 10 ** e }],
  ["around the circle", {}, {}],
  [
    "of special values",
    { values: (i) => SPECIAL[i % count] },
    { values: (i) => SPECIAL[Math.floor(i / count) % count] },
  ],
]) {
  list.add(`atan2 ${title}`, TIGHT, (backend, arena) =>
    backend.binary("atan2", arena.output([4001]), arena.input([4001], y), arena.input([4001], x)),
  );
}

export const accuracyCases = list.cases;
