function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  return typeof value === "object" && value !== null ? `of type ${value.constructor?.name}` : String(value);
}

/** The error for an option that is not what it should be. */
export function invalid(name: string, value: unknown, expected: string): RangeError {
  return new RangeError(`${name} must be ${expected}, but it is ${show(value)}.`);
}

export function checkInteger(name: string, value: number, min: number, max: number = 2 ** 32 - 1): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw invalid(name, value, `a whole number from ${min} to ${max}`);
}

export function checkNumber(
  name: string,
  value: number,
  min: number = -Infinity,
  max: number = Infinity,
): number {
  if (Number.isFinite(value) && value >= min && value <= max) return value;
  const range = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` of at least ${min}` : "";
  throw invalid(name, value, `a finite number${range}`);
}

export function checkPositive(name: string, value: number): number {
  if (Number.isFinite(value) && value > 0) return value;
  throw invalid(name, value, "a finite number above 0");
}

export function checkChoice<T>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw invalid(name, value, `one of ${choices.map(show).join(", ")}`);
}

/** Holds for arrays from other realms too (worklets, iframes, `node:vm`), unlike `instanceof`. */
export function isFloat32Array(value: unknown): value is Float32Array {
  return (value as Float32Array | undefined)?.[Symbol.toStringTag] === "Float32Array";
}

export function checkSamples(samples: Float32Array): void {
  if (!isFloat32Array(samples)) {
    throw invalid("samples", samples, "a Float32Array of one channel, such as audio.channels[0]");
  }
}
