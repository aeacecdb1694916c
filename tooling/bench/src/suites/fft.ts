import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { wasm } from "@melisma/backend-wasm";
import { uniformAt, Workspace } from "@melisma/tensor/backend";
import type { Bench } from "../bench.ts";

export const title = "Real FFT";
export const method = `About a million samples, as frames that are already in WebAssembly memory, 32 different ones at a time, on one
thread. pffft-wasm is its SIMD build, with bins in order. It cannot do sizes 400 and 17640.`;

const FRAMES = 32;
const REAL = 0;
const FORWARD = 0;

interface Pffft {
  readonly HEAPF32: Float32Array;
  _pffft_new_setup(size: number, kind: number): number;
  _pffft_aligned_malloc(bytes: number): number;
  _pffft_transform_ordered(
    setup: number,
    input: number,
    output: number,
    work: number,
    direction: number,
  ): void;
}

async function loadPffft(): Promise<Pffft> {
  const entry = "@echogarden/pffft-wasm/simd";
  const { default: create } = await import(entry);
  const binary = createRequire(import.meta.url)
    .resolve(entry)
    .replace(/\.js$/, ".wasm");
  return create({ wasmBinary: await readFile(binary) });
}

function pffftBlock(pffft: Pffft, samples: Float32Array, size: number): () => void {
  const setup = pffft._pffft_new_setup(size, REAL);
  const [input, output, work] = [0, 1, 2].map(() => pffft._pffft_aligned_malloc(samples.byteLength));
  pffft.HEAPF32.set(samples, input / 4);
  return () => {
    for (let at = 0; at < samples.byteLength; at += 4 * size) {
      pffft._pffft_transform_ordered(setup, input + at, output + at, work, FORWARD);
    }
  };
}

export async function run(bench: Bench): Promise<void> {
  const pffft = await loadPffft();
  const backend = wasm();
  for (const size of [256, 400, 512, 1024, 2048, 4096, 17640]) {
    using workspace = new Workspace(backend);
    const samples = new Float32Array(FRAMES * size).map((_, i) => uniformAt(0, 0, i) - 0.5);
    const frames = workspace.upload(samples, [FRAMES, size]);
    const shape = [FRAMES, size / 2 + 1];
    const spectra = { real: workspace.empty(shape), imag: workspace.empty(shape) };
    const repeated = (block: () => void) => () => {
      for (let done = 0; done < 2 ** 20; done += samples.length) block();
    };
    await bench.compare({
      name: `Real FFT of ${size}`,
      ours: repeated(() => backend.rfft(spectra, frames)),
      peers:
        size % 32 === 0
          ? [{ name: "pffft-wasm", run: repeated(pffftBlock(pffft, samples, size)), bar: 1 }]
          : [],
    });
  }
}
