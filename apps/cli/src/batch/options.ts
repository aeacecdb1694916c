import type { TaskOptions } from "@melisma/batch/node";
import type { Command } from "commander";
import type { CommonOptions } from "../options.ts";

export interface BatchOptions extends CommonOptions {
  readonly queue?: string;
  readonly force?: boolean;
}

export function addBatchOptions(command: Command): void {
  command
    .option("--force", "also do the files that an earlier run finished")
    .option("--queue <url>", "have `melisma worker` processes do the work, through redis://HOST:PORT");
}

type Check = (value: unknown) => boolean;

export const oneOf =
  (choices: readonly string[]): Check =>
  (value) =>
    value === undefined || choices.includes(value as string);

export const within =
  (least: number, most: number): Check =>
  (value) =>
    value === undefined || (typeof value === "number" && value >= least && value <= most);

/** A job's options, which anyone may have put in the queue. One that is unknown here would be ignored silently. */
export function checkOptions<Settings>(
  options: TaskOptions,
  checks: Record<keyof Settings, Check>,
): Settings {
  for (const name of new Set([...Object.keys(options), ...Object.keys(checks)])) {
    if (Object.hasOwn(checks, name) && checks[name as keyof Settings](options[name])) continue;
    const option = `${name} = ${JSON.stringify(options[name])}`.slice(0, 100);
    throw new Error(`the worker does not accept the option ${option}; run the same release everywhere.`);
  }
  return options as Settings;
}
