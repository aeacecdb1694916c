import { type Backend, type Graph, scope, type Tensor, trace, zeros } from "@melisma/tensor";
import { type ModelHeader, modelMetadata } from "@melisma/tensor/files";
import { encodeModelProto, type GraphProto, weightBytes } from "../proto/write.ts";
import { axesOf, lower, type Ports } from "./lower.ts";

export type { Axes, Port, Ports } from "./lower.ts";

export interface EncodeOnnxOptions extends Ports {
  /** The model's kind and configuration, stored as JSON under the metadata key "melisma". */
  readonly header?: ModelHeader<object>;
  readonly metadata?: Readonly<Record<string, string>>;
}

export interface ExportOnnxOptions extends EncodeOnnxOptions {
  /** The one that holds the model's weights. */
  readonly backend: Backend;
  /** A size to trace each free axis at, for a model that does not take 2 and 4. Its double is traced too. */
  readonly sizes?: Readonly<Record<string, number>>;
}

/** Protobuf's limit, less room for the nodes. */
const MAX_WEIGHT_BYTES = 2 ** 31 - 2 ** 25;

function encoded(graph: GraphProto, { header, metadata }: EncodeOnnxOptions): Uint8Array {
  if (weightBytes(graph) > MAX_WEIGHT_BYTES) {
    throw new RangeError(
      `The weights take ${weightBytes(graph)} bytes, but an ONNX file holds at most 2 GB.`,
    );
  }
  return encodeModelProto(header?.kind ?? "model", graph, {
    ...metadata,
    ...(header && modelMetadata(header)),
  });
}

/** The bytes of an ONNX file, for a graph from `trace()`. Unlike `exportOnnx`, it trusts that free axes are free. */
export async function encodeOnnx(graph: Graph, options: EncodeOnnxOptions): Promise<Uint8Array> {
  return encoded(await lower(graph, options), options);
}

function isSame(a: GraphProto, b: GraphProto): boolean {
  const outline = ({ nodes, initializers }: GraphProto) =>
    JSON.stringify([nodes, initializers.map(({ shape }) => shape)]);
  return (
    outline(a) === outline(b) &&
    a.initializers.every(({ data }, index) => {
      const other = b.initializers[index].data;
      for (let at = 0; at < data.length; at++) if (!Object.is(data[at], other[at])) return false;
      return true;
    })
  );
}

/**
 * Traces `forward` and gives the bytes of an ONNX file. It is traced at two sizes of the free axes, and the export
 * fails if they give different graphs.
 *
 * @example
 * const bytes = await exportOnnx((image) => network.forward(image), {
 *   backend,
 *   inputs: { image: ["batch", 3, "height", "width"] },
 *   outputs: { logits: ["batch", 1000] },
 * });
 */
export async function exportOnnx(
  forward: (...inputs: Tensor[]) => Tensor | readonly Tensor[],
  options: ExportOnnxOptions,
): Promise<Uint8Array> {
  const { backend, sizes } = options;
  const ports = Object.values(options.inputs);
  const lowerAt = async (doubled: readonly string[]): Promise<GraphProto> => {
    const sizeOf = (axis: number | string): number =>
      typeof axis === "number" ? axis : (sizes?.[axis] ?? 2) * (doubled.includes(axis) ? 2 : 1);
    using traced = scope(() => {
      const examples = ports.map((port) => {
        const dtype = "type" in port && port.type !== "float32" ? "int32" : "float32";
        return zeros(axesOf(port).map(sizeOf), { backend, dtype });
      });
      return trace(forward, examples);
    });
    return await lower(traced.graph, options);
  };

  const graph = await lowerAt([]);
  const free = [...new Set(ports.flatMap(axesOf).filter((axis) => typeof axis === "string"))];
  const dependsOn = async (axes: readonly string[]): Promise<boolean> => !isSame(graph, await lowerAt(axes));
  if (free.length === 0 || !(await dependsOn(free))) return encoded(graph, options);
  const fixed: string[] = [];
  for (const axis of free) if (await dependsOn([axis])) fixed.push(`"${axis}"`);
  throw new RangeError(
    `The axis ${fixed.join(" and ")} cannot be free: the model loops over it, or uses its size as a number. ` +
      "Declare a size for it, or write that part with flatten, unflatten, -1 and fullLike.",
  );
}
