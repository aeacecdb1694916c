import ts from "typescript";

type Exports = ReadonlyMap<string, ts.Symbol>;

/** `await Class.member(first, { option })`, as a syntax tree. */
function parse(code: string): ts.Expression | undefined {
  const [statement] = ts.createSourceFile(
    "span.ts",
    code.replace(/^await /, ""),
    ts.ScriptTarget.ES2022,
    true,
  ).statements;
  return statement && ts.isExpressionStatement(statement) ? statement.expression : undefined;
}

function memberOf(checker: ts.TypeChecker, owner: ts.Symbol, name: string): ts.Symbol | undefined {
  const types = [checker.getTypeOfSymbol(owner), checker.getDeclaredTypeOfSymbol(owner)];
  return types.map((type) => type.getNonNullableType().getProperty(name)).find(Boolean);
}

function accepts(checker: ts.TypeChecker, { parameters }: ts.Signature, args: readonly ts.Expression[]) {
  return args.every((argument, index) => {
    if (!parameters[index]) return false;
    if (!ts.isObjectLiteralExpression(argument)) return true;
    const type = checker.getTypeOfSymbol(parameters[index]);
    const choices = type.isUnion() ? type.types : [type];
    return argument.properties.every(({ name }) =>
      choices.some((choice) => choice.getProperty(name?.getText() ?? "")),
    );
  });
}

function exists(checker: ts.TypeChecker, exports: Exports, owner: ts.Symbol, code: string): boolean {
  function find(node: ts.Expression | undefined): ts.Symbol | undefined {
    if (!node) return undefined;
    if (ts.isIdentifier(node)) return memberOf(checker, owner, node.text) ?? exports.get(node.text);
    if (ts.isPropertyAccessExpression(node)) {
      const object = find(node.expression);
      return object && memberOf(checker, object, node.name.text);
    }
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return undefined;
    const callee = find(node.expression);
    const type = callee && checker.getTypeOfSymbol(callee);
    const signatures = ts.isNewExpression(node) ? type?.getConstructSignatures() : type?.getCallSignatures();
    return signatures?.some((each) => accepts(checker, each, node.arguments ?? [])) ? callee : undefined;
  }
  return find(parse(code)) !== undefined;
}

/**
 * Checks a page whose sections are named after classes. Each code span in a table's second column must be a member
 * of that class or an export, and a call must fit its parameters and options.
 */
export function checkMemberMap(
  checker: ts.TypeChecker,
  exports: Exports,
  page: string,
): { count: number; problems: string[] } {
  const problems: string[] = [];
  let count = 0;
  for (const section of page.split(/^## /m).slice(1)) {
    const [title, ...lines] = section.split("\n");
    const spans = lines
      .filter((line) => line.startsWith("|"))
      .flatMap((row) => [...row.split("|")[2].matchAll(/`([^`]+)`/g)].map(([, code]) => code));
    const owner = exports.get(title);
    count += spans.length;
    for (const code of spans) {
      if (!owner || !exists(checker, exports, owner, code)) problems.push(`${title} has no \`${code}\`.`);
    }
  }
  return { count, problems };
}
