import type { Shape } from "@melisma/tensor/backend";
import type { Layout, ViewOptions } from "../arena.ts";
import { CaseList, EXACT, type KernelCase, SUMMED, TAILS } from "../case.ts";

export function reduceCases(): KernelCase[] {
  const list = new CaseList();
  for (const op of ["sum", "max", "min", "argmax"] as const) {
    const add = (title: string, shape: Shape, options: ViewOptions = {}, probes = false): void =>
      list.add(
        `${op} [${shape}] ${title}`,
        op === "sum" ? SUMMED : EXACT,
        (backend, arena) => {
          const out = arena.output([shape[0], shape[2]], { dtype: op === "argmax" ? "int32" : "float32" });
          backend.reduce(op, out, arena.input(shape, options));
        },
        probes,
      );
    add("", [2, 3, 5], {}, true);
    for (const n of TAILS) {
      add("negative", [3, n, 1], { range: [-9, -1] });
      add("positive", [2, 5, n], { range: [1, 9] });
    }
    for (const shape of [
      [1, 300_007, 1],
      [1, 150, 1027],
      [700, 197, 1],
      [1, 30_011, 3],
      [0, 3, 2],
      [2, 3, 0],
    ]) {
      add("", shape, { range: [0, 1] });
    }
    if (op === "sum") add("of nothing", [2, 0, 3]);
    for (const shape of [
      [9, 70, 1],
      [2, 9, 35],
    ]) {
      add("with equals", shape, { values: (_, random) => Math.round(random) });
      add("all -Infinity", shape, { values: () => -Infinity });
      for (const special of [Number.NaN, Infinity]) {
        add(`with ${special}`, shape, { values: (i, random) => (i % 53 === 52 ? special : random) });
      }
    }
  }
  return list.cases;
}

export function indexCases(): KernelCase[] {
  const list = new CaseList();
  const sizes = [
    [2, 6, 4, 5],
    [1, 50, 3000, 67],
    [300, 9, 1, 1],
    [2, 3, 0, 4],
    ...TAILS.map((n) => [3, 5, 9, n]),
  ];
  sizes.forEach(([outer, length, count, inner], turn) => {
    for (const layout of ["dense", "transposed", [0, 1]] satisfies Layout[]) {
      const indices: ViewOptions = { dtype: "int32", range: [0, length], layout };
      const title = `${count} of [${[outer, length, inner]}] by ${layout}`;
      const probes = turn === 0 && layout === "dense";
      for (const dtype of turn === 0 ? (["float32", "int32"] as const) : (["float32"] as const)) {
        list.add(
          `gather ${dtype} ${title}`,
          EXACT,
          (backend, arena) =>
            backend.gather(
              arena.output([outer, count, inner], { dtype }),
              arena.input([outer, length, inner], { dtype, range: [-1e9, 1e9] }),
              arena.input([outer, count], indices),
            ),
          probes,
        );
      }
      list.add(
        `scatterAdd ${title}`,
        SUMMED,
        (backend, arena) =>
          backend.scatterAdd(
            arena.inPlace([outer, length, inner]),
            arena.input([outer, count, inner]),
            arena.input([outer, count], indices),
          ),
        probes,
      );
    }
  });
  for (const kernel of ["gather", "scatterAdd"] as const) {
    for (const index of [-1, 4, 2 ** 30]) {
      list.refuse(`${kernel} at ${index} of 4`, (backend, arena) => {
        const indices = arena.input([1, 4], { dtype: "int32", values: (i) => (i === 2 ? index : i) });
        backend[kernel](arena.inPlace([1, 4, 3]), arena.input([1, 4, 3]), indices);
      });
    }
  }
  return list.cases;
}
