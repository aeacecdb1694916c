import { type CompactMatrix, type CompactPrecision, wordsPerRow } from "@melisma/tensor/backend";
import type { Arena } from "../arena.ts";
import { CaseList, EXACT, type KernelCase, SUMMED, TAILS } from "../case.ts";
import { EPILOGUES, outputWith } from "./epilogue.ts";

/** Clearing a bit of each exponent keeps float16 finite; one in sixteen is subnormal. */
const FINITE_HALVES = ~0x40004000;

function matrixOf(arena: Arena, precision: CompactPrecision, n: number, k: number): CompactMatrix {
  const words = arena.input([n, wordsPerRow(precision, k)], {
    dtype: "int32",
    values: (i) => Math.imul(i + 1, 0x9e3779b1) & (precision === "int8" ? -1 : FINITE_HALVES),
  });
  return precision === "int8" ? { words, scales: arena.input([n]) } : { words };
}

export function compactCases(): KernelCase[] {
  const list = new CaseList();
  const sizes = [
    [2, 5, 9],
    [0, 5, 9],
    [1, 700, 650],
    ...TAILS.flatMap((size) => [
      [1, size, 35],
      [3, 6, size],
    ]),
  ];
  for (const precision of ["float16", "int8"] as const) {
    sizes.forEach(([m, n, k], turn) => {
      const ending = EPILOGUES[turn % EPILOGUES.length];
      list.add(
        `widen ${precision} [${n},${k}]`,
        EXACT,
        (backend, arena) => backend.widen(arena.output([n, k]), matrixOf(arena, precision, n, k)),
        turn === 0,
      );
      list.add(
        `[${m},${k}] × ${precision} [${n},${k}], ${ending}`,
        SUMMED,
        (backend, arena) => {
          const [out, epilogue] = outputWith(ending, arena, [m, n], n);
          backend.compactLinear(out, arena.input([m, k]), matrixOf(arena, precision, n, k), epilogue);
        },
        turn === 0,
      );
    });
  }
  return list.cases;
}
