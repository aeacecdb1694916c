// Turns a page's code blocks into programs. apps/docs/README.md describes the marks that it reads.
import ts from "typescript";

export interface Block {
  /** Of the first line of code, counting from 0. */
  readonly line: number;
  readonly code: string;
  readonly language: "ts" | "js";
  readonly host: "node" | "browser";
  /** The file that it is, if its first line names one. */
  readonly file?: string;
  readonly setup?: { readonly line: number; readonly code: string };
  /** Why it is only type-checked. */
  readonly exemption?: string;
}

export function findBlocks(markdown: string): Block[] {
  const text = markdown.replaceAll("\r\n", "\n");
  const lineAt = (offset: number) => text.slice(0, offset).split("\n").length - 1;
  const blocks: Block[] = [];
  let marks: Pick<Block, "setup" | "exemption"> = {};
  const markOrFence =
    /^<!-- setup\n([\s\S]*?)^-->|^<!-- not run: ([\s\S]+?) *-->|^ *(`{3,})(.*)\n([\s\S]*?)^ *\3$/gm;
  for (const { 1: setup, 2: exemption, 4: info, 5: code, index } of text.matchAll(markOrFence)) {
    const line = lineAt(index) + 1;
    if (setup !== undefined) marks = { ...marks, setup: { line, code: setup } };
    else if (exemption !== undefined) marks = { ...marks, exemption };
    else {
      const language = /^(ts|typescript)\b/.test(info) ? "ts" : /^(js|javascript)\b/.test(info) && "js";
      const host = /\bbrowser\b/.test(info) ? "browser" : "node";
      const file = /^\/\/ ([\w.-]+\.[jt]s)\n/.exec(code)?.[1];
      if (language) blocks.push({ line, code, language, host, file, ...marks });
      marks = {};
    }
  }
  return blocks;
}

/** One import statement for each name, so that those which several blocks repeat can be dropped. */
function separateImports({
  importClause: clause,
  moduleSpecifier,
}: ts.ImportDeclaration): [string, string][] {
  const from = moduleSpecifier.getText();
  if (!clause) return [[from, `import ${from};`]];
  const { name, namedBindings: bindings } = clause;
  const names = name ? [name.text] : [];
  if (bindings && ts.isNamespaceImport(bindings)) names.push(bindings.getText());
  else names.push(...(bindings?.elements ?? []).map((element) => `{ ${element.getText()} }`));
  return names.map((each) => [`${each.replace("{ type ", "{ ")} ${from}`, `import ${each} from ${from};`]);
}

/**
 * Joins blocks so that each lies in the scope of those before it. Every line keeps its number in the page, except
 * for the imports, which all go to the first.
 */
export function joinBlocks(blocks: readonly Block[]): string {
  const imports = new Map<string, string>();
  const lines = [""];
  const pieces = blocks.flatMap((block) => (block.setup ? [block.setup, block] : [block]));
  for (const { line, code } of pieces) {
    const source = ts.createSourceFile("block.ts", code, ts.ScriptTarget.Latest, true);
    let body = code;
    for (const statement of source.statements.filter(ts.isImportDeclaration)) {
      for (const [key, text] of separateImports(statement)) {
        if (!imports.has(key) || !text.includes("{ type ")) imports.set(key, text);
      }
      body = body.replace(statement.getText(), (text) => text.replace(/.+/g, ""));
    }
    while (lines.length < line) lines.push("");
    lines[line - 1] += "{";
    lines.push(
      ...body
        .replace(/^export (default )?/gm, "")
        .split("\n")
        .slice(0, -1),
    );
  }
  lines[0] = [...imports.values(), lines[0]].join(" ");
  return `${lines.join("\n")}\n${"}".repeat(pieces.length)}\nexport {};\n`;
}

export interface SampleFile {
  readonly name: string;
  readonly text: string;
  /** Where it is started. Without a host it is only type-checked, or used by another file. */
  readonly host?: Block["host"];
}

export function filesOf(blocks: readonly Block[]): SampleFile[] {
  const alone = ({ line, code }: Block) => "\n".repeat(line) + code;
  const files: SampleFile[] = [];
  for (const block of blocks) {
    const host = block.exemption ? undefined : block.host;
    if (block.file) files.push({ name: block.file, text: alone(block) });
    else if (block.language === "js") files.push({ name: `line-${block.line}.js`, text: alone(block), host });
  }
  for (const host of ["node", "browser"] as const) {
    const joined = blocks.filter((block) => block.host === host && block.language === "ts" && !block.file);
    const running = joined.filter(({ exemption }) => !exemption);
    if (running.length > 0) files.push({ name: `${host}.ts`, text: joinBlocks(running), host });
    if (running.length < joined.length) files.push({ name: `${host}-unrun.ts`, text: joinBlocks(joined) });
  }
  return files;
}
