import { execFile } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { build, type InlineConfig, preview } from "vite";
import { ISOLATION, launchChromium, outcomeOf } from "../browser.ts";
import { repositoryRoot } from "../workspace.ts";

export interface Problem {
  readonly path: string;
  readonly line?: number;
  readonly message: string;
}

/** Type-checks the files with a strict user's settings, and writes JavaScript beside those that are TypeScript. */
export function compile(paths: readonly string[]): Problem[] {
  const program = ts.createProgram(
    paths.filter((path) => path.endsWith(".ts")),
    {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.NodeNext,
      lib: ["es2023", "esnext.disposable", "dom", "dom.iterable", "dom.asynciterable"].map(
        (n) => `lib.${n}.d.ts`,
      ),
      types: ["node"],
      typeRoots: [join(repositoryRoot, "node_modules/@types")],
      strict: true,
      skipLibCheck: true,
      rewriteRelativeImportExtensions: true,
      inlineSourceMap: true,
    },
  );
  const diagnostics = ts.getPreEmitDiagnostics(program);
  program.emit();
  return diagnostics.map(({ file, start = 0, messageText }) => ({
    path: file?.fileName ?? "",
    line: file && file.getLineAndCharacterOfPosition(start).line + 1,
    message: ts.flattenDiagnosticMessageText(messageText, "\n  "),
  }));
}

/** Lets Dawn find the software adapter that comes with Debian's Chromium. */
const SOFTWARE_GPU = "/usr/lib/chromium/vk_swiftshader_icd.json";

export function runInNode(path: string): Promise<Problem[]> {
  const offline = pathToFileURL(join(repositoryRoot, "tooling/checks/samples/offline.js"));
  // A short script can hang at its end if V8 is still optimising in the background (nodejs/node#54918).
  const flags = ["--no-concurrent-recompilation", "--enable-source-maps"];
  const env = {
    ...(existsSync(SOFTWARE_GPU) && { VK_ICD_FILENAMES: SOFTWARE_GPU }),
    ...process.env,
    NODE_OPTIONS: `--import=${offline}`,
  };
  const options = { cwd: dirname(path), env, timeout: 300_000, maxBuffer: 2 ** 26 };
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [...flags, path.replace(/\.ts$/, ".js")],
      options,
      (error, _output, errors) => {
        if (!error) return resolve([]);
        const line = new RegExp(`${basename(path)}:(\\d+)`).exec(errors)?.[1];
        const message = `It ended with ${error.signal ?? error.code}.\n${errors.trim().slice(-1500)}`;
        resolve([{ path, line: line ? Number(line) : undefined, message }]);
      },
    ).stdin?.end();
  });
}

/** Builds the programs with Vite and opens each, on a server that also has the files in `inputs`. */
export async function runInChromium(
  paths: readonly string[],
  root: string,
  inputs: string,
): Promise<Problem[]> {
  if (paths.length === 0) return [];
  const pages = paths.map((path, index) => {
    const page = join(root, `sample-${index}.html`);
    const script = `await import("./${relative(root, path).replaceAll("\\", "/")}"); globalThis.outcome = true;`;
    writeFileSync(page, `<!doctype html><script type="module">${script}</script>`);
    return page;
  });
  const config: InlineConfig = {
    root,
    appType: "mpa",
    configFile: false,
    logLevel: "error",
    publicDir: inputs,
    build: { target: "es2022", minify: false, reportCompressedSize: false, rollupOptions: { input: pages } },
    worker: { format: "es" },
    preview: { host: "127.0.0.1", port: 0, headers: ISOLATION },
  };
  await build(config);
  await using browser = await launchChromium();
  const server = await preview(config);
  const problems: Problem[] = [];
  for (const [index, path] of paths.entries()) {
    await outcomeOf(browser, `${server.resolvedUrls?.local[0]}${basename(pages[index])}`).catch((error) =>
      problems.push({ path, message: `In Chromium: ${error}` }),
    );
  }
  await server.close();
  return problems;
}
