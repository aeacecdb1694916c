import type { Attribute, NodeProto, TensorProto } from "./write.ts";

/** Collects nodes and constants, and names the values between them. */
export class GraphBuilder {
  readonly nodes: NodeProto[] = [];
  readonly initializers: TensorProto[] = [];
  readonly #prefix: string;
  readonly #literals = new Map<string, string>();
  #count = 0;

  /** Every name made here starts with `prefix`. */
  constructor(prefix: string) {
    this.#prefix = prefix;
  }

  #name(stem: string): string {
    return `${this.#prefix}${stem}_${this.#count++}`;
  }

  /** Adds a node of `count` outputs, and returns their names. */
  multiple(
    op: string,
    inputs: readonly string[],
    count: number,
    attributes?: Record<string, Attribute>,
  ): string[] {
    const outputs = Array.from({ length: count }, () => this.#name(op));
    const given = inputs.slice(0, inputs.findLastIndex((input) => input !== "") + 1);
    this.nodes.push({ op, inputs: given, outputs, attributes });
    return outputs;
  }

  node(op: string, inputs: readonly string[], attributes?: Record<string, Attribute>): string {
    return this.multiple(op, inputs, 1, attributes)[0];
  }

  /** Gives a value a name that someone else chose. */
  expose(value: string, name: string): void {
    this.nodes.push({ op: "Identity", inputs: [value], outputs: [name] });
  }

  tensor(data: TensorProto["data"], shape: readonly number[]): string {
    const name = this.#name("constant");
    this.initializers.push({ name, shape, data });
    return name;
  }

  #literal(key: string, data: TensorProto["data"], shape: readonly number[]): string {
    const name = this.#literals.get(key) ?? this.tensor(data, shape);
    this.#literals.set(key, name);
    return name;
  }

  /** int64, as shapes, axes and positions are: a vector, or a scalar for a bare number. */
  integers(values: number | readonly number[]): string {
    const list = [values].flat();
    return this.#literal(
      JSON.stringify(values),
      BigInt64Array.from(list, BigInt),
      values === list[0] ? [] : [list.length],
    );
  }

  scalar(value: number, dtype: string = "float32"): string {
    return this.#literal(`${dtype} ${value}`, (dtype === "int32" ? Int32Array : Float32Array).of(value), []);
  }
}
