import { execFileSync } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Bench, melismaCommand } from "../bench.ts";
import { recording } from "../scaling-inputs.ts";
import { timeInTurns, timerOf } from "../timing.ts";

export const title = "Starting the command";
export const method = `Whole processes, with default threads. The first row is what \`--help\` takes beyond a Node process that
does nothing; the others include Node's own start. \`in.wav\` is 5 s at 16 kHz.`;

const COMMANDS: readonly (readonly [line: string, atMost?: number])[] = [
  ["say Hello -o out.wav", 1000],
  ["generate rain --duration 1 -o out.wav"],
  ["enhance in.wav -o out.wav"],
  ["classify in.wav"],
  ["spectrogram in.wav -o out.png"],
];

function bestTimes(cwd: string, rounds: number, ...processes: string[][]): Promise<number[]> {
  const timers = processes.map((args) =>
    timerOf(() => execFileSync(process.execPath, args, { cwd }), "wall"),
  );
  return timeInTurns(timers, { rounds, statistic: "best" });
}

export async function run(bench: Bench): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), "melisma-bench-"));
  try {
    const [bare, help] = await bestTimes(folder, 20, ["--eval", ""], [melismaCommand, "--help"]);
    bench.record({ name: "`melisma --help`", value: help - bare, unit: "ms", atMost: 50 });
    await recording(join(folder, "in.wav"), 5);
    for (const [line, atMost] of COMMANDS) {
      for (const backend of ["node-native", "wasm"]) {
        const name = `\`${line}\` on ${backend}`;
        if (!bench.wants(name)) continue;
        const [value] = await bestTimes(folder, 3, [
          melismaCommand,
          ...line.split(" "),
          "-q",
          "--backend",
          backend,
        ]);
        bench.record({ name, value, unit: "ms", atMost });
      }
    }
  } finally {
    await rm(folder, { recursive: true });
  }
}
