// Compares the public declarations with their record in api/, or with --write records them.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { declarationProgram, exportsOf } from "./api/declarations.ts";
import { checkMemberMap } from "./api/member-map.ts";
import { apiReport } from "./api/report.ts";
import { entriesOf, findPackages, report, repositoryRoot } from "./workspace.ts";

const folder = join(repositoryRoot, "api");
const packages = findPackages(repositoryRoot).filter((each) => entriesOf(each).length > 0);
const entries = packages.flatMap(entriesOf);
const program = declarationProgram(entries);
const reports = new Map(
  packages.map((each) => [`${each.manifest.name.replace("@melisma/", "")}.md`, apiReport(program, each)]),
);

if (process.argv.includes("--write")) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const [name, text] of reports) writeFileSync(join(folder, name), text);
}

function difference(name: string): string[] {
  const path = join(folder, name);
  const recorded = existsSync(path) ? readFileSync(path, "utf8").replaceAll("\r\n", "\n") : "";
  const current = reports.get(name) ?? "";
  if (recorded === current) return [];
  const [before, after] = [recorded.split("\n"), current.split("\n")];
  const changes = [
    ...before.filter((line) => !after.includes(line)).map((line) => `  - ${line}`),
    ...after.filter((line) => !before.includes(line)).map((line) => `  + ${line}`),
  ];
  const problem = `The API differs from api/${name}. If that is meant, run \`npm run api\` and commit the result.`;
  return [[problem, ...changes.slice(0, 20)].join("\n")];
}

const names = new Set([...reports.keys(), ...readdirSync(folder)]);
report(`${entries.length} entry points match their record in api/`, [...names].flatMap(difference));

const { count, problems } = checkMemberMap(
  program.getTypeChecker(),
  new Map(entries.flatMap((entry) => [...exportsOf(program, entry)])),
  readFileSync(join(repositoryRoot, "docs/csharp.md"), "utf8"),
);
report(`The ${count} members that docs/csharp.md names exist`, problems);
