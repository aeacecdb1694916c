export function checkRange(name: string, value: number, low: number, high: number): number {
  if (typeof value === "number" && value >= low && value <= high) return value;
  const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
  throw new RangeError(`${name} must be a number from ${low} to ${high}, but got ${shown}.`);
}

export function checkCount(name: string, value: number, low: number, high: number): number {
  if (Number.isInteger(checkRange(name, value, low, high))) return value;
  throw new RangeError(`${name} must be a whole number, but got ${value}.`);
}
