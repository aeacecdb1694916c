import { execFileSync } from "node:child_process";
import { type Bench, melismaCommand } from "../bench.ts";
import { timeInTurns, timerOf } from "../timing.ts";

export const title = "Starting the command";
export const method = "What a whole process takes beyond a Node process that does nothing.";

export async function run(bench: Bench): Promise<void> {
  const timers = [
    ["--eval", ""],
    [melismaCommand, "--help"],
  ].map((args) => timerOf(() => execFileSync(process.execPath, args), "wall"));
  const [bare, help] = await timeInTurns(timers, { rounds: 20, statistic: "best" });
  bench.record({ name: "`melisma --help`", value: help - bare, unit: "ms", atMost: 50 });
}
