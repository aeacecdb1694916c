// Runs one input, and says what is wrong with the outcome.
import { Dice } from "./dice.ts";
import { Flaw, type Target } from "./target.ts";

/** What a case may allocate as typed arrays and buffers, in all. The ratio is what deflate can expand by. */
const allowedBytes = (input: Uint8Array): number => 2 ** 27 + 1032 * input.length;
const ALLOWED_MILLISECONDS = 3000;
/** A case with a long repetition that takes this long is timed again, with that four times as long. */
const SUSPECT_MILLISECONDS = 60;
/** Four times the input takes 4 times as long if the work is linear, and 16 if it is quadratic. */
const ALLOWED_GROWTH = 9;
const MAX_MESSAGE_LENGTH = 2000;

/** The engine's own complaints, which tell a user nothing, even inside a sentence of ours. */
const ENGINE_WORDS =
  /Cannot (read|set) propert|Cannot (convert|destructure)|is not (a function|iterable|defined)|outside the bounds|out of bounds|Invalid (typed array|array|string|count|DataView)|allocation failed|call stack|\[object \w+\]/;

let [allocated, allowance] = [0, Infinity];

/** Untouched pages do not count as resident, and buffers are not on the heap, so they are counted as they are made. */
export function meterAllocations(): void {
  const scope = globalThis as unknown as Record<string, Uint8ArrayConstructor>;
  for (const name of Object.getOwnPropertyNames(scope)) {
    if (!/^((Big)?(Int|Uint|Float)\d+Array|ArrayBuffer)$/.test(name)) continue;
    const original = scope[name];
    scope[name] = new Proxy(original, {
      construct(_, parameters, asked) {
        if (parameters[0] > 0 && typeof parameters[0] === "number") {
          allocated += parameters[0] * (original.BYTES_PER_ELEMENT ?? 1);
          if (allocated > allowance) throw new Flaw("over the allowance");
        }
        return Reflect.construct(original, parameters, asked === scope[name] ? original : asked);
      },
    });
  }
}

function flawOf(error: unknown): string | undefined {
  if (error instanceof Flaw) return error.message;
  const message = error instanceof Error ? error.message : String(error);
  if (message.length > MAX_MESSAGE_LENGTH) return `an endless error: ${message.slice(0, 80)}`;
  if (message.endsWith(".") && !ENGINE_WORDS.test(message)) return undefined;
  const frames = (error as Error).stack?.split("\n").filter((line) => line.includes("/packages/"));
  return `an unclear error: ${message.slice(0, 200)} ${frames?.[0]?.trim() ?? ""}`;
}

export interface Outcome {
  readonly refused: boolean;
  readonly flaw: string | undefined;
}

async function attempt(target: Target, input: Uint8Array): Promise<Outcome & { milliseconds: number }> {
  [allocated, allowance] = [0, allowedBytes(input)];
  const before = process.cpuUsage();
  let [refused, flaw]: [boolean, string | undefined] = [false, undefined];
  try {
    await target.run(input);
  } catch (error) {
    [refused, flaw] = [true, flawOf(error)];
  }
  if (allocated > allowance) flaw = `it allocates ${allocated} bytes for an input of ${input.length}`;
  allowance = Infinity;
  return { refused, flaw, milliseconds: process.cpuUsage(before).user / 1000 };
}

export async function judge(target: Target, seed: number, index: number): Promise<Outcome> {
  const dice = new Dice(seed, index);
  const input = target.generate(dice);
  const first = await attempt(target, input);
  if (first.flaw || first.milliseconds < (dice.hasRun ? SUSPECT_MILLISECONDS : ALLOWED_MILLISECONDS))
    return first;
  // The first time may have gone on loading and compiling.
  const { milliseconds } = await attempt(target, input);
  if (milliseconds > ALLOWED_MILLISECONDS)
    return { ...first, flaw: `it takes ${Math.round(milliseconds)} ms for ${input.length} bytes` };
  if (!dice.hasRun || milliseconds < SUSPECT_MILLISECONDS) return first;
  const longer = await attempt(target, target.generate(new Dice(seed, index, 4)));
  const growth = longer.milliseconds / milliseconds;
  const slowing = `it is worse than linear: four times the input takes ${Math.round(growth)} times as long`;
  return { ...first, flaw: longer.flaw ?? (growth > ALLOWED_GROWTH ? slowing : undefined) };
}
