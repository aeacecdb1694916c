import { BAND_PANEL } from "@melisma/tensor/backend";
import { LAYOUTS, type Layout } from "../arena.ts";
import { CaseList, type KernelCase, SUMMED, TAILS } from "../case.ts";
import { EPILOGUES, type EpilogueName, outputWith } from "./epilogue.ts";

export function matmulCases(): KernelCase[] {
  const list = new CaseList();
  const add = (
    sizes: number[],
    left: Layout,
    right: Layout,
    epilogue?: EpilogueName,
    probes = false,
  ): void => {
    const [batch, m, k, n] = sizes;
    const ending = epilogue ?? EPILOGUES[list.cases.length % EPILOGUES.length];
    list.add(
      `${batch} × [${m},${k}] ${left} × [${k},${n}] ${right}, ${ending}`,
      SUMMED,
      (backend, arena) => {
        const [out, steps] = outputWith(ending, arena, [batch, m, n], n);
        backend.matmul(
          out,
          arena.input([batch, m, k], { layout: left }),
          arena.input([batch, k, n], { layout: right }),
          steps,
        );
      },
      probes,
    );
  };
  /** With each operand by rows and by columns. */
  const addEachWay = (batch: number, m: number, k: number, n: number): void => {
    for (const left of ["dense", [m * k, 1, m]] as const) {
      for (const right of ["dense", [k * n, 1, k]] as const) add([batch, m, k, n], left, right);
    }
  };

  add([2, 3, 4, 5], "dense", "dense", "bias, residual, relu", true);
  for (const size of [0, 6, 12, 13, 14, ...TAILS]) {
    addEachWay(1, size, 19, 37);
    addEachWay(2, 13, size, 21);
    addEachWay(1, 9, 11, size);
    addEachWay(1, 1, size, 70 - (size % 64));
  }
  addEachWay(0, 3, 4, 5);
  for (const epilogue of EPILOGUES) {
    for (const m of [1, 3, 29])
      for (const right of ["dense", "transposed"] as const) add([1, m, 1100, 35], "dense", right, epilogue);
    add([2, 5, 0, 19], "dense", "dense", epilogue);
  }
  for (const left of [...LAYOUTS, [0, 23, 1], [0, 0, 0], [9, 2, 1]]) {
    for (const right of [...LAYOUTS, [0, 35, 1], [0, 1, 0]]) add([3, 17, 23, 35], left, right);
  }
  // Past the cache blocks of each axis, and large enough for threads.
  for (const [batch, m, k, n] of [
    [1, 131, 270, 139],
    [1, 1, 520, 1030],
    [1, 16, 260, 530],
    [1, 1100, 33, 50],
    [1, 7, 40, 4200],
    [1, 600, 300, 1],
    [24, 30, 33, 47],
    [16, 1, 90, 130],
    [16, 90, 1, 130],
  ]) {
    addEachWay(batch, m, k, n);
  }
  for (const m of [1, 20]) {
    list.add(`NaN and Infinity stay in their rows and columns, ${m} rows`, SUMMED, (backend, arena) => {
      const a = arena.input([1, m, 21], { values: (i, random) => (i === 65 ? Number.NaN : random) });
      const b = arena.input([1, 21, 37], { values: (i, random) => (i === 36 ? Infinity : random) });
      backend.matmul(arena.output([1, m, 37]), a, b);
    });
  }
  return list.cases;
}

export function bandedCases(): KernelCase[] {
  const list = new CaseList();
  const sizes = [
    [3, 30, 17],
    [0, 30, 17],
    [700, 257, 80],
    ...TAILS.flatMap((n) => [
      [n, 41, 20],
      [5, 41, n],
    ]),
  ];
  sizes.forEach(([m, k, n], turn) => {
    const panels = Math.ceil(n / BAND_PANEL);
    // Some bands are empty, and the last ends at the last row.
    const bands = Array.from({ length: panels }, (_, panel) => {
      const count = (panel * 7 + 14 + turn) % 21;
      return [panel === panels - 1 ? k - count : (panel * 5) % (k - count), count];
    });
    const total = bands.reduce((sum, [, count]) => sum + count, 0);
    for (const layout of ["dense", "gapped", [3, 1]] as const) {
      list.add(
        `[${m},${k}] ${layout} × banded [${k},${n}]`,
        SUMMED,
        (backend, arena) =>
          backend.bandedMatmul(
            arena.output([m, n], { layout: layout === "dense" ? layout : "gapped" }),
            arena.input([m, k], { layout }),
            {
              bands: arena.input([panels, 2], { dtype: "int32", values: (i) => bands[i >> 1][i & 1] }),
              weights: arena.input([total, BAND_PANEL]),
            },
          ),
        turn === 0 && layout === "dense",
      );
    }
  });
  for (const band of [
    [7, 4],
    [-1, 4],
    [0, 9],
  ]) {
    list.refuse(`a band of ${band} in 10 rows, with 4 rows of weights`, (backend, arena) =>
      backend.bandedMatmul(arena.output([2, 8]), arena.input([2, 10]), {
        bands: arena.input([1, 2], { dtype: "int32", values: (i) => band[i] }),
        weights: arena.input([4, BAND_PANEL]),
      }),
    );
  }
  return list.cases;
}
