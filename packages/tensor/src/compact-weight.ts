import { type CompactMatrix, type CompactPrecision, type Shape, wordsPerRow } from "./backend.ts";
import { tensor } from "./create.ts";
import { encodeElements } from "./files/elements.ts";
import { allocate, denseAs } from "./layout.ts";
import { mode } from "./mode.ts";
import { requireTensor } from "./op.ts";
import { epilogueOf, type FusedOptions } from "./ops/epilogue.ts";
import { linear as floatLinear } from "./ops/matmul.ts";
import { scope } from "./scope.ts";
import { replaced } from "./shape.ts";
import type { Tensor } from "./tensor.ts";
import { formatShape, sizeOf, viewOf } from "./view.ts";

/** With more rows than this, arithmetic outweighs memory, and it is quicker to widen the weight first. */
const FEW_ROWS = 8;
const LARGEST = { float16: 65504, int8: Number.MAX_VALUE };

/** Writes one row into its words, and returns its scale. */
function packRow(words: Int32Array, row: Float32Array, precision: CompactPrecision): number {
  let peak = 0;
  for (let i = 0; i < row.length; i++) peak = Math.max(peak, Math.abs(row[i]));
  if (!(peak <= LARGEST[precision]))
    throw new RangeError(`A weight of ${peak} cannot be kept as ${precision}.`);
  const bytes = new Int8Array(words.buffer, words.byteOffset, words.byteLength);
  if (precision === "float16") {
    bytes.set(encodeElements(row, precision));
    return 1;
  }
  for (let i = 0; i < row.length; i++) bytes[i] = Math.round((127 * row[i]) / peak);
  return peak / 127;
}

/** A linear layer's weight [outputs, inputs] in half or a quarter of the memory. `linear` takes it; it has no gradient. */
export class CompactWeight implements Disposable {
  readonly precision: CompactPrecision;
  readonly shape: Shape;
  readonly #matrix: CompactMatrix & { readonly words: Tensor; readonly scales?: Tensor };

  private constructor(precision: CompactPrecision, shape: Shape, words: Tensor, scales?: Tensor) {
    this.precision = precision;
    this.shape = shape;
    this.#matrix = { words: words.keep(), scales: scales?.keep() };
  }

  /** int8 rounds each row to 255 levels between minus and plus its largest value. No scope frees the result. */
  static async from(weight: Tensor, precision: CompactPrecision): Promise<CompactWeight> {
    requireTensor("CompactWeight.from", weight);
    if (!Object.hasOwn(LARGEST, precision))
      throw new RangeError(`The precision is float16 or int8, not ${precision}.`);
    if (weight.rank !== 2 || weight.dtype !== "float32") {
      throw new TypeError(
        `Only a float32 matrix can be compacted, not ${weight.dtype} ${formatShape(weight.shape)}.`,
      );
    }
    const { backend, shape } = weight;
    const [rows, columns] = shape;
    const values = (await weight.data()) as Float32Array;
    const pitch = wordsPerRow(precision, columns);
    const words = new Int32Array(rows * pitch);
    const scales = new Float32Array(rows).map((_, row) =>
      packRow(
        words.subarray(row * pitch, (row + 1) * pitch),
        values.subarray(row * columns, (row + 1) * columns),
        precision,
      ),
    );
    const packed = tensor(words, { backend, shape: [rows, pitch] });
    return new CompactWeight(
      precision,
      shape,
      packed,
      precision === "int8" ? tensor(scales, { backend }) : undefined,
    );
  }

  get backend(): Tensor["backend"] {
    return this.#matrix.words.backend;
  }

  /** The rounded values, as a new float32 tensor. */
  widen(): Tensor {
    const out = allocate(this.shape, { backend: this.backend, dtype: "float32" });
    this.backend.widen(out, this.#matrix);
    return out;
  }

  /** As `linear(x, this, …)`. */
  applyTo(x: Tensor, bias?: Tensor, options?: FusedOptions): Tensor {
    requireTensor("linear", x);
    const [outputs, inputs] = this.shape;
    const rows = sizeOf(x.shape.slice(0, -1));
    const recorded =
      mode.tracer ||
      (mode.recordsGradients && [x, bias, options?.residual].some((each) => each?.requiresGrad));
    return scope(() => {
      // The float op also words the errors.
      if (recorded || rows > FEW_ROWS || x.dim(-1) !== inputs)
        return floatLinear(x, this.widen(), bias, options);
      const shape = [rows, outputs];
      const out = allocate(replaced(x.shape, x.rank - 1, outputs), x);
      const epilogue = epilogueOf(out, shape, bias, options?.residual, options?.reluSlope);
      x.backend.compactLinear(viewOf(out, shape), denseAs(x, [rows, inputs]), this.#matrix, epilogue);
      return out;
    });
  }

  dispose(): void {
    this.#matrix.words.dispose();
    this.#matrix.scales?.dispose();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}

/** `x` [..., inputs] times the transpose of `weight` [outputs, inputs], plus `bias` [outputs]. */
export function linear(
  x: Tensor,
  weight: Tensor | CompactWeight,
  bias?: Tensor,
  options?: FusedOptions,
): Tensor {
  return weight instanceof CompactWeight
    ? weight.applyTo(x, bias, options)
    : floatLinear(x, weight, bias, options);
}
