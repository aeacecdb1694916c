import { resolve, sep } from "node:path";
import ts from "typescript";
import { entriesOf, type Package } from "../workspace.ts";
import { exportsOf, unaliased } from "./declarations.ts";

/** The statements at the top of a file that declare a symbol. A member or a type parameter has none. */
function statementsOf(symbol: ts.Symbol): ts.Node[] {
  return (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter(({ parent }) => parent && ts.isSourceFile(parent));
}

/** A method with a symbol's name is declared twice, the first time as a property. */
function repeatsMethod(line: string, lines: readonly string[]): boolean {
  const name = /^\s*\[Symbol\.\w+\](?=:)/.exec(line)?.[0];
  return name !== undefined && lines.some((other) => other.startsWith(`${name}(`));
}

function print(symbol: ts.Symbol, name: string): string {
  const lines = statementsOf(symbol)
    .flatMap((node) => node.getText().split(/\r?\n/))
    .filter((line) => !/^\s*(#private;|private (?!constructor))/.test(line))
    .filter((line, _index, all) => !repeatsMethod(line, all))
    .map((line) =>
      line
        .replace(/^(export )?(declare )?/, "")
        .replace(/^( +)\1/, "$1")
        .replace(/import\("\.[^"]*"\)\./g, ""),
    );
  if (lines.length === 0) throw new Error(`The export ${name} has no declaration that can be found.`);
  return [...(name === symbol.name ? [] : [`// Exported as ${name}.`]), ...lines].join("\n");
}

/** The package's own declarations that the exported ones refer to, however indirectly. */
function reachedFrom(checker: ts.TypeChecker, exported: ReadonlySet<ts.Symbol>, owner: Package): ts.Symbol[] {
  const isOwn = (node: ts.Node) => resolve(node.getSourceFile().fileName).startsWith(owner.path + sep);
  const reached = new Set(exported);
  function visit(node: ts.Node): void {
    const named = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    const symbol = named && unaliased(checker, named);
    if (symbol && statementsOf(symbol).some(isOwn)) reached.add(symbol);
    node.forEachChild(visit);
  }
  for (const symbol of reached) statementsOf(symbol).forEach(visit);
  return [...reached].filter((symbol) => !exported.has(symbol));
}

const section = (title: string, declarations: readonly string[]) =>
  `## ${title}\n\n\`\`\`ts\n${declarations.join("\n")}\n\`\`\`\n`;

/** A package's public declarations, without comments and in an order that moving code does not change. */
export function apiReport(program: ts.Program, owner: Package): string {
  const firstEntry = new Map<ts.Symbol, string>();
  const sections = entriesOf(owner).map((entry) => {
    const title = entry.specifier + (entry.condition ? ` (condition: ${entry.condition})` : "");
    const declarations = [...exportsOf(program, entry)].map(([name, symbol]) => {
      if (firstEntry.has(symbol)) return `// ${name}: as in ${firstEntry.get(symbol)}`;
      firstEntry.set(symbol, title);
      return print(symbol, name);
    });
    return section(title, declarations);
  });
  const reached = reachedFrom(program.getTypeChecker(), new Set(firstEntry.keys()), owner)
    .map((symbol) => `${symbol.name}\0${print(symbol, symbol.name)}`)
    .toSorted()
    .map((keyed) => keyed.split("\0")[1]);
  if (reached.length > 0) sections.push(section("Reached through those, but not exported", reached));
  return [`# ${owner.manifest.name}\n\nWritten by \`npm run api\`.\n`, ...sections].join("\n");
}
