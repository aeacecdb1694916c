import { readdirSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { Dice } from "./dice.ts";
import { type Job, supervise } from "./supervise.ts";
import type { Target } from "./target.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "1" },
    effort: { type: "string", default: "1" },
    case: { type: "string" },
    save: { type: "string" },
  },
});
const [seed, effort] = [Number(values.seed), Number(values.effort)];

const folder = new URL("targets/", import.meta.url);
const all = new Map<string, { module: string; target: Target }>();
for (const file of readdirSync(folder)) {
  const module = new URL(file, folder).href;
  for (const [name, target] of Object.entries<Target>((await import(module)).targets))
    all.set(name, { module, target });
}
if (!Number.isInteger(seed) || !(effort > 0) || positionals.some((name) => !all.has(name))) {
  console.error("Usage: npm run fuzz -- [TARGET…] [--seed N] [--effort X] [--case N [--save FILE]]");
  console.error(`Targets: ${[...all.keys()].join(", ")}`);
  process.exit(2);
}

/** Findings that differ only in their numbers and quotations are shown once. */
const kindOf = (flaw: string): string => flaw.replace(/".*"|\d+/gs, "");

for (const [name, { module, target }] of all) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  const first = Number(values.case ?? 0);
  const job: Job = {
    module,
    name,
    seed,
    first,
    end: values.case ? first + 1 : Math.ceil(effort * target.cases),
  };
  if (values.save) writeFileSync(values.save, target.generate(new Dice(seed, first)));
  const started = performance.now();
  const { accepted, refused, findings } = await supervise(job);
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  console.log(
    `${name}: ${accepted} accepted, ${refused} refused, ${findings.length} findings (${seconds} s)`,
  );
  for (const { index, flaw } of new Map(findings.map((each) => [kindOf(each.flaw), each])).values())
    console.log(`  ${name} --seed ${seed} --case ${index}: ${flaw}`);
  // A target that refuses everything has stopped testing what lies behind its first check.
  if (findings.length > 0 || (accepted === 0 && !values.case)) process.exitCode = 1;
}
