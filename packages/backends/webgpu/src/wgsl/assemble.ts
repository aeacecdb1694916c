import type { View } from "@melisma/tensor/backend";
import { FAULT_WORDS, FAULTS } from "./faults.ts";
import { MATH } from "./math.ts";

/** Threads in every workgroup. */
export const THREADS = 64;

/**
 * WGSL that defines `fn run(group: i32, thread: i32)`. For an operand `x` it may use `get_x(i, j, …)`,
 * `index_x(i, j, …)`, `load_x(index)`, `p.x_size0`, `p.x_stride0` and so on, and for an output `set_x(i, j, …, value)`.
 * The launch's numbers are `p.name`. No size is in the source, so one pipeline serves every shape.
 */
export interface Shader {
  /** Together with the operands' dtypes and ranks, it must determine the source. */
  readonly name: string;
  readonly source: () => string;
  /** Whether it calls `report`. */
  readonly reportsFaults?: boolean;
}

/** One run of a shader on strided views. */
export interface Launch {
  readonly shader: Shader;
  readonly outputs: Readonly<Record<string, View>>;
  readonly inputs: Readonly<Record<string, View>>;
  /** Whether the shader reads its outputs, or leaves some of their elements alone. */
  readonly updates?: boolean;
  readonly integers?: Readonly<Record<string, number>>;
  readonly floats?: Readonly<Record<string, number>>;
  /** By default, enough for one thread to each element of the first output. */
  readonly workgroups?: number;
}

export function numbered<Item>(count: number, item: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => item(index));
}

/** Statements that take the row-major position `flat` apart into `names`. `sizes` omits the first axis. */
export function unflatten(flat: string, names: readonly string[], sizes: readonly string[]): string {
  const rest = `rest_${names[0]}`;
  const steps = sizes.map((size, axis) => `let ${names[axis + 1]} = ${rest} % ${size}; ${rest} /= ${size};`);
  return [`var ${rest} = ${flat};`, ...steps.reverse(), `let ${names[0]} = ${rest};`].join("\n");
}

/** A `run` that gives each element of `operand` a thread, with its coordinates in `names`. */
export function forEachElement(operand: string, names: readonly string[], body: string): string {
  const sizes = names.map((_, axis) => `p.${operand}_size${axis}`);
  return /* wgsl */ `
fn run(group: i32, thread: i32) {
  ${unflatten("group * THREADS + thread", names, sizes.slice(1))}
  if (${names[0]} >= ${sizes[0]}) { return; }
  ${body}
}`;
}

function accessors(name: string, { shape, storage }: View, slot: number, isOutput: boolean): string {
  const type = storage.dtype === "int32" ? "i32" : "f32";
  const declared = numbered(shape.length, (axis) => `i${axis}: i32`).join(", ");
  const index = `index_${name}(${numbered(shape.length, (axis) => `i${axis}`).join(", ")})`;
  const steps = numbered(shape.length, (axis) => ` + i${axis} * p.${name}_stride${axis}`).join("");
  const setter = `fn set_${name}(${declared}, value: ${type}) { buffer${slot}[${index}] = bitcast<u32>(value); }`;
  return /* wgsl */ `
fn index_${name}(${declared}) -> i32 { return p.${name}_offset${steps}; }
fn load_${name}(index: i32) -> ${type} { return bitcast<${type}>(buffer${slot}[index]); }
fn get_${name}(${declared}) -> ${type} { return load_${name}(${index}); }
${isOutput ? setter : ""}`;
}

/**
 * The whole module. `slots` gives the buffer of each output and then of each input, and the first `writable`
 * buffers can be written; if the shader reports faults, buffer 0 takes those.
 */
export function assemble(launch: Launch, slots: readonly number[], writable: number): string {
  const { shader, outputs, inputs, integers = {}, floats = {} } = launch;
  const operands = [...Object.entries(outputs), ...Object.entries(inputs)];
  const layouts = operands.flatMap(([name, { shape }]) => [
    `${name}_offset`,
    ...shape.flatMap((_, axis) => [`${name}_size${axis}`, `${name}_stride${axis}`]),
  ]);
  const fields = [
    ...["firstGroup", ...layouts, ...Object.keys(integers)].map((name) => `${name}: i32`),
    ...Object.keys(floats).map((name) => `${name}: f32`),
  ];
  const buffers = numbered(Math.max(...slots) + 1, (slot) => {
    const head = `@group(0) @binding(${slot + 1}) var<storage, ${slot < writable ? "read_write" : "read"}>`;
    return slot === 0 && shader.reportsFaults
      ? `${head} faults: array<atomic<i32>, ${FAULT_WORDS}>;${FAULTS}`
      : `${head} buffer${slot}: array<u32>;`;
  });
  return /* wgsl */ `
const THREADS = ${THREADS};
struct Parameters { ${fields.join(", ")} }
@group(0) @binding(0) var<uniform> p: Parameters;
${buffers.join("\n")}
${operands.map(([name, view], i) => accessors(name, view, slots[i], name in outputs)).join("")}
${MATH}
${shader.source()}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  run(p.firstGroup + i32(group.x), i32(thread));
}`;
}
