import { readdirSync, readFileSync } from "node:fs";
import type { Dice } from "./dice.ts";

export interface Target {
  /** Inputs in a run of `--effort 1`. */
  readonly cases: number;
  generate(dice: Dice): Uint8Array;
  /** Uses the input as a caller would. It may refuse it with a clear error, and throws a `Flaw` for a wrong result. */
  run(input: Uint8Array): unknown;
}

/** The input was accepted, and the result is wrong. */
export class Flaw extends Error {}

export function ensure(condition: boolean, flaw: string): void {
  if (!condition) throw new Flaw(flaw);
}

export function ensureFinite(values: ArrayLike<number>, what: string): void {
  let zero = 0;
  for (let i = 0; i < values.length; i++) zero += values[i] * 0;
  ensure(zero === 0, `${what} holds NaN or infinity`);
}

/** The files of a package's test fixtures whose names match: the valid inputs that mutation starts from. */
export function fixtures(owner: string, folder: string, names: RegExp): Buffer[] {
  const url = new URL(`../../../packages/${owner}/test/fixtures/${folder}/`, import.meta.url);
  const found = readdirSync(url).filter((name) => names.test(name));
  if (found.length === 0) throw new Error(`${url.pathname} has no file like ${names}.`);
  return found.sort().map((name) => readFileSync(new URL(name, url)));
}
