import { PbfWriter } from "pbf";
import {
  ATTRIBUTE,
  ATTRIBUTE_TYPE,
  DIMENSION,
  ELEMENT_TYPES,
  type ElementType,
  ENTRY,
  GRAPH,
  MODEL,
  NODE,
  OPSET,
  SHAPE,
  TENSOR,
  TENSOR_TYPE,
  TYPE,
  VALUE_INFO,
} from "./schema.ts";

/** A bare number is an integer. */
export type Attribute = number | string | readonly number[] | { readonly float: number };

export interface NodeProto {
  readonly op: string;
  /** "" for an optional input that is left out. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly attributes?: Readonly<Record<string, Attribute>>;
}

export interface TensorProto {
  readonly name: string;
  readonly shape: readonly number[];
  readonly data: Float32Array | Int32Array | BigInt64Array;
}

export interface ValueProto {
  readonly name: string;
  readonly type: ElementType;
  readonly shape: readonly (number | string)[];
}

export interface GraphProto {
  readonly nodes: readonly NodeProto[];
  readonly initializers: readonly TensorProto[];
  readonly inputs: readonly ValueProto[];
  readonly outputs: readonly ValueProto[];
}

/** ONNX Runtime has read this pair since 1.13. */
const IR_VERSION = 8;
const OPSET_VERSION = 17;

function writeAttribute([name, value]: [string, Attribute], pbf: PbfWriter): void {
  pbf.writeStringField(ATTRIBUTE.name, name);
  let type: keyof typeof ATTRIBUTE_TYPE;
  if (typeof value === "number") {
    type = "int";
    pbf.writeVarintField(ATTRIBUTE.int, value);
  } else if (typeof value === "string") {
    type = "string";
    pbf.writeStringField(ATTRIBUTE.string, value);
  } else if ("float" in value) {
    type = "float";
    pbf.writeFloatField(ATTRIBUTE.float, value.float);
  } else {
    type = "ints";
    for (const each of value) pbf.writeVarintField(ATTRIBUTE.ints, each);
  }
  pbf.writeVarintField(ATTRIBUTE.type, ATTRIBUTE_TYPE[type]);
}

function writeNode({ op, inputs, outputs, attributes = {} }: NodeProto, pbf: PbfWriter): void {
  for (const input of inputs) pbf.writeStringField(NODE.input, input);
  for (const output of outputs) pbf.writeStringField(NODE.output, output);
  pbf.writeStringField(NODE.opType, op);
  for (const entry of Object.entries(attributes)) pbf.writeMessage(NODE.attribute, writeAttribute, entry);
}

function writeTensor({ name, shape, data }: TensorProto, pbf: PbfWriter): void {
  const type = data instanceof Float32Array ? "float32" : data instanceof Int32Array ? "int32" : "int64";
  for (const size of shape) pbf.writeVarintField(TENSOR.dims, size);
  pbf.writeVarintField(TENSOR.dataType, ELEMENT_TYPES[type]);
  pbf.writeStringField(TENSOR.name, name);
  pbf.writeBytesField(TENSOR.rawData, new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
}

function nested(pbf: PbfWriter, tag: number, write: () => void): void {
  pbf.writeMessage(tag, write, undefined);
}

function writeValue({ name, type, shape }: ValueProto, pbf: PbfWriter): void {
  const writeAxis = (axis: number | string): void =>
    typeof axis === "number"
      ? pbf.writeVarintField(DIMENSION.value, axis)
      : pbf.writeStringField(DIMENSION.name, axis);
  pbf.writeStringField(VALUE_INFO.name, name);
  nested(pbf, VALUE_INFO.type, () =>
    nested(pbf, TYPE.tensor, () => {
      pbf.writeVarintField(TENSOR_TYPE.elementType, ELEMENT_TYPES[type]);
      nested(pbf, TENSOR_TYPE.shape, () => {
        for (const axis of shape) pbf.writeMessage(SHAPE.dim, writeAxis, axis);
      });
    }),
  );
}

/** The fields of a graph, without a message around them. */
export function writeGraphFields(graph: Partial<GraphProto>, pbf: PbfWriter): void {
  for (const node of graph.nodes ?? []) pbf.writeMessage(GRAPH.node, writeNode, node);
  for (const tensor of graph.initializers ?? []) pbf.writeMessage(GRAPH.initializer, writeTensor, tensor);
  for (const input of graph.inputs ?? []) pbf.writeMessage(GRAPH.input, writeValue, input);
  for (const output of graph.outputs ?? []) pbf.writeMessage(GRAPH.output, writeValue, output);
}

/** A writer that need not grow while it takes `bulkBytes` of weights and the usual nodes. */
export function writerFor(bulkBytes: number): PbfWriter {
  return new PbfWriter(new Uint8Array(bulkBytes + (1 << 20)));
}

export function weightBytes({ initializers }: Pick<GraphProto, "initializers">): number {
  return initializers.reduce((sum, { data }) => sum + data.byteLength, 0);
}

export function encodeModelProto(
  name: string,
  graph: GraphProto,
  metadata: Readonly<Record<string, string>>,
): Uint8Array {
  const pbf = writerFor(weightBytes(graph));
  pbf.writeVarintField(MODEL.irVersion, IR_VERSION);
  pbf.writeStringField(MODEL.producerName, "melisma");
  nested(pbf, MODEL.graph, () => {
    pbf.writeStringField(GRAPH.name, name);
    writeGraphFields(graph, pbf);
  });
  nested(pbf, MODEL.opsetImport, () => {
    pbf.writeStringField(OPSET.domain, "");
    pbf.writeVarintField(OPSET.version, OPSET_VERSION);
  });
  for (const [key, value] of Object.entries(metadata)) {
    nested(pbf, MODEL.metadata, () => {
      pbf.writeStringField(ENTRY.key, key);
      pbf.writeStringField(ENTRY.value, value);
    });
  }
  return pbf.finish();
}
