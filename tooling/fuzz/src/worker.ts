// Runs cases in a process of its own. Before each it says which, so that a crash or a hang can be laid at its door.
import { writeSync } from "node:fs";
import { judge, meterAllocations } from "./judge.ts";
import type { Job, Note } from "./supervise.ts";
import type { Target } from "./target.ts";

const { module, seed, spans }: Job = JSON.parse(process.argv[2]);
const tell = (note: Note): number => writeSync(3, `${JSON.stringify(note)}\n`);

const targets: Record<string, Target> = (await import(module)).targets;
meterAllocations();
for (const { name, first, end } of spans) {
  for (let index = first; index < end; index++) {
    tell({ name, index });
    tell({ name, index, outcome: await judge(targets[name], seed, index) });
  }
}
