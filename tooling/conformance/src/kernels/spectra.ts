import type { ComplexView, Shape } from "@melisma/tensor/backend";
import type { Arena, ViewOptions } from "../arena.ts";
import { CaseList, type KernelCase, SUMMED, TAILS } from "../case.ts";

/** Powers of two, every small radix, the lengths of speech and Riffusion, primes and their doubles. */
const LENGTHS = [
  1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 22, 30, 32, 49, 64, 97, 128, 194, 256, 400, 441, 480,
  512, 1009, 1024, 2048, 4096, 17640,
];

function spectrumInput(arena: Arena, shape: Shape, options: ViewOptions): ComplexView {
  return { real: arena.input(shape, options), imag: arena.input(shape, options) };
}

export function fftCases(): KernelCase[] {
  const list = new CaseList();
  const sizes = [
    [3, 20],
    [0, 16],
    [150, 512],
    ...LENGTHS.map((n) => [n > 2000 ? 2 : 19, n]),
    ...TAILS.map((count) => [count, 24]),
    [1, 400],
    [1, 1024],
  ];
  sizes.forEach(([count, n], turn) => {
    const frames = [count, n];
    const bins = [count, Math.floor(n / 2) + 1];
    for (const windowed of [false, true]) {
      const title = `${count} frames of ${n}${windowed ? ", windowed and overlapping" : ""}`;
      const rows: ViewOptions = { layout: windowed ? "gapped" : "dense" };
      const hopped: ViewOptions = windowed ? { layout: [Math.ceil(n / 4), 1] } : {};
      const probes = turn === 0 && windowed;
      const window = (arena: Arena) => (windowed ? arena.input([n], { range: [0.1, 1] }) : undefined);
      // Both parts have the scale of the signal, even where one is all zeros.
      const tolerance = { ...SUMMED, absolute: 1e-5 };
      list.add(
        `rfft ${title}`,
        tolerance,
        (backend, arena) =>
          backend.rfft(
            { real: arena.output(bins, rows), imag: arena.output(bins, rows) },
            arena.input(frames, hopped),
            window(arena),
          ),
        probes,
      );
      const power = (turn + Number(windowed)) % 2 === 0 ? 1 : 2;
      list.add(
        `rfftMagnitude ** ${power}, ${title}`,
        SUMMED,
        (backend, arena) =>
          backend.rfftMagnitude(arena.output(bins, rows), arena.input(frames, hopped), power, window(arena)),
        probes,
      );
      list.add(`irfft ${title}`, SUMMED, (backend, arena) =>
        backend.irfft(arena.output(frames, rows), spectrumInput(arena, bins, rows), window(arena)),
      );
      list.add(
        `irfft with magnitudes, ${title}`,
        SUMMED,
        (backend, arena) => {
          const lastBin = n % 2 === 0 ? bins[1] - 1 : 0;
          const isReal = (i: number): boolean => i % bins[1] === 0 || i % bins[1] === lastBin;
          const silent = (i: number, random: number): number =>
            i % 7 === 3 ? 0 : i % 11 === 5 ? 1e-20 : random;
          const real = arena.input(bins, { ...rows, values: silent });
          const imag = arena.input(bins, {
            ...rows,
            values: (i, random) => (isReal(i) ? 0 : silent(i, random)),
          });
          backend.irfft(
            arena.output(frames, rows),
            { real, imag },
            window(arena),
            arena.input(bins, { ...rows, range: [0, 3] }),
          );
        },
        probes,
      );
    }
  });
  list.add("a NaN stays in its frame", SUMMED, (backend, arena) => {
    const frames = arena.input([18, 64], { values: (i, random) => (i >> 6 === 5 ? Number.NaN : random) });
    backend.rfftMagnitude(arena.output([18, 33]), frames, 1);
  });
  list.refuse("rfft of no samples", (backend, arena) =>
    backend.rfftMagnitude(arena.output([2, 1]), arena.input([2, 0]), 1),
  );

  const overlaps = [
    [4, 20, 5],
    [1, 9, 4],
    [5, 8, 11],
    [300, 1024, 256],
    [9, 33, 1],
    ...TAILS.map((n) => [6, 2 * n + 1, n]),
  ];
  overlaps.forEach(([count, n, hop], turn) => {
    for (const layout of ["dense", "gapped", [0, 1]] as const) {
      list.add(
        `overlapAdd ${count} ${layout} frames of ${n}, hop ${hop}`,
        SUMMED,
        (backend, arena) =>
          backend.overlapAdd(
            arena.inPlace([(count - 1) * hop + n]),
            arena.input([count, n], { layout }),
            hop,
          ),
        turn === 0 && layout === "dense",
      );
    }
  });
  return list.cases;
}
