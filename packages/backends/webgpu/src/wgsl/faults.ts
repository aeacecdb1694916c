// A shader cannot throw. It notes the first bad index in a small buffer, which comes back with the next read.

/** Whether there is a fault, its kind, and two numbers for its message. */
export const FAULT_WORDS = 4;

export const FAULTS: string = /* wgsl */ `
const BAD_INDEX = 0;
const BAD_BAND = 1;

fn report(kind: i32, first: i32, second: i32) {
  if (atomicExchange(&faults[0], 1) != 0) { return; }
  atomicStore(&faults[1], kind);
  atomicStore(&faults[2], first);
  atomicStore(&faults[3], second);
}`;

export function describeFault([found, kind, first, second]: Int32Array): string | undefined {
  if (!found) return undefined;
  const causes = [
    `Index ${first} is out of range for an axis of ${second}`,
    `A band of ${second} rows from ${first} lies outside the input or the weights`,
  ];
  return `${causes[kind]}, in work that the GPU did since the last read.`;
}
