import { readdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { Dice } from "./dice.ts";
import { type Report, type Span, supervise } from "./supervise.ts";
import type { Target } from "./target.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "1" },
    effort: { type: "string", default: "1" },
    jobs: { type: "string", default: String(availableParallelism()) },
    case: { type: "string" },
    save: { type: "string" },
  },
});
const [seed, effort, jobs] = [values.seed, values.effort, values.jobs].map(Number);

const folder = new URL("targets/", import.meta.url);
const all = new Map<string, { module: string; target: Target }>();
for (const file of readdirSync(folder)) {
  const module = new URL(file, folder).href;
  for (const [name, target] of Object.entries<Target>((await import(module)).targets))
    all.set(name, { module, target });
}
if (!Number.isInteger(seed) || !(effort > 0 && jobs >= 1) || positionals.some((name) => !all.has(name))) {
  console.error(
    "Usage: npm run fuzz -- [TARGET…] [--seed N] [--effort X] [--jobs N] [--case N [--save FILE]]",
  );
  console.error(`Targets: ${[...all.keys()].join(", ")}`);
  process.exit(2);
}

/** Findings that differ only in their numbers and quotations are shown once. */
const kindOf = (flaw: string): string => flaw.replace(/".*"|\d+/gs, "");

function print(name: string, { accepted, refused, findings }: Report): void {
  console.log(`${name}: ${accepted} accepted, ${refused} refused, ${findings.length} findings`);
  for (const { index, flaw } of new Map(findings.map((each) => [kindOf(each.flaw), each])).values())
    console.log(`  ${name} --seed ${seed} --case ${index}: ${flaw}`);
  // A target that refuses everything has stopped testing what lies behind its first check.
  if (findings.length > 0 || (accepted === 0 && !values.case)) process.exitCode = 1;
}

const spansByModule = new Map<string, Span[]>();
for (const [name, { module, target }] of all) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  const first = Number(values.case ?? 0);
  const end = values.case ? first + 1 : Math.ceil(effort * target.cases);
  spansByModule.set(module, [...(spansByModule.get(module) ?? []), { name, first, end }]);
  if (values.save) writeFileSync(values.save, target.generate(new Dice(seed, first)));
}

const waiting = spansByModule.entries();
await Promise.all(
  Array.from({ length: jobs }, async () => {
    for (const [module, spans] of waiting)
      for (const [name, report] of Object.entries(await supervise({ module, seed, spans })))
        print(name, report);
  }),
);
