// Finds the tensors and plain values in an unpickled checkpoint, and names each by its path.
import { PythonName, PythonObject } from "./pickle.ts";

const MAX_DEPTH = 64;
const MAX_PATH_LENGTH = 512;
/** A dictionary may be saved under several keys. Bounding the visits keeps the walk linear in the file. */
const MAX_VISITS = 4;
const MAX_VALUES = 200_000;
/** Leaving these out of paths gives a whole pickled model the names of its state dict. */
const MODULE_FIELDS = new Set(["_modules", "_parameters", "_buffers"]);

/** The arguments of `torch._utils._rebuild_tensor*`, if `value` is a tensor, a parameter or a subclass of either. */
function tensorArguments(value: unknown): readonly unknown[] | undefined {
  let call = value;
  for (let depth = 0; depth < 4 && call instanceof PythonObject; depth++) {
    if (call.callee.startsWith("torch._utils._rebuild_tensor")) return call.args;
    if (call.callee.startsWith("torch._utils._rebuild_parameter")) call = call.args[0];
    else if (call.callee === "torch._tensor._rebuild_from_type_v2")
      call = new PythonObject(call.args[0], call.args[2]);
    else break;
  }
  return undefined;
}

function isPlain(value: unknown): boolean {
  return value === null || typeof value !== "object";
}

function* children(value: unknown): Generator<readonly [key: unknown, child: unknown]> {
  if (Array.isArray(value)) yield* value.entries();
  if (!(value instanceof PythonObject)) return;
  for (let i = 0; i < value.items.length; i += 2) yield [value.items[i], value.items[i + 1]];
  if (value.callee !== "collections.OrderedDict") yield ["", value.state];
  // Python 2 passed the pairs to the constructor.
  else if (Array.isArray(value.args[0])) yield ["", new Pairs(value.args[0])];
}

/** Marks a list as holding [key, value] pairs. */
class Pairs {
  readonly list: unknown[];

  constructor(list: unknown[]) {
    this.list = list;
  }
}

export interface CheckpointValues {
  readonly tensors: Map<string, readonly unknown[]>;
  readonly metadata: Map<string, unknown>;
}

export function checkpointValues(root: unknown): CheckpointValues {
  const found: CheckpointValues = { tensors: new Map(), metadata: new Map() };
  const visits = new Map<unknown, number>();
  const ancestors = new Set<unknown>();

  function note(path: string, value: unknown): void {
    if (found.metadata.size < MAX_VALUES) found.metadata.set(path, value);
  }

  function walk(value: unknown, path: string): void {
    if (value === undefined || path.length > MAX_PATH_LENGTH) return;
    const tensor = tensorArguments(value);
    if (tensor) {
      if (found.tensors.size < MAX_VALUES) found.tensors.set(path || "tensor", tensor);
    } else if (isPlain(value)) note(path, value);
    else if (value instanceof PythonName) note(path, value.path);
    else enter(value, path);
  }

  function enter(value: unknown, path: string): void {
    const container = value instanceof Pairs ? value.list : value;
    const count = visits.get(container) ?? 0;
    if (count >= MAX_VISITS || ancestors.has(container) || ancestors.size >= MAX_DEPTH) return;
    visits.set(container, count + 1);
    if (Array.isArray(value) && value.every(isPlain)) {
      note(path, value);
      return;
    }
    ancestors.add(container);
    for (const [key, child] of value instanceof Pairs ? value.list.filter(Array.isArray) : children(value)) {
      if (!isPlain(key)) continue;
      const segment = MODULE_FIELDS.has(key as string) ? "" : String(key);
      walk(child, path && segment ? `${path}.${segment}` : path || segment);
    }
    ancestors.delete(container);
  }

  walk(root, "");
  return found;
}
