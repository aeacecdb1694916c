// Type-checks and runs the code in the guides and READMEs, or in the pages named, against the packed packages.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, dirname, join } from "node:path";
import { Application } from "./application.ts";
import { pack } from "./packs.ts";
import { copyFixtures, copyInputs } from "./samples/inputs.ts";
import { filesOf, findBlocks } from "./samples/programs.ts";
import { compile, type Problem, runInChromium, runInNode } from "./samples/run.ts";
import { findPackages, report, repositoryRoot } from "./workspace.ts";

const MOST_EXEMPTIONS = 2;

const packages = findPackages(repositoryRoot);
const allPages = [
  "README.md",
  "apps/docs/index.md",
  ...readdirSync(join(repositoryRoot, "docs")).map((name) => `docs/${name}`),
  ...packages.map(({ folder }) => `${folder}/README.md`),
].filter((page) => page.endsWith(".md") && existsSync(join(repositoryRoot, page)));

using application = new Application();
const pages = (process.argv.length > 2 ? process.argv.slice(2) : allPages).map((page) => {
  const blocks = findBlocks(readFileSync(join(repositoryRoot, page), "utf8"));
  const folder = page.replaceAll("/", "-");
  const files = filesOf(blocks).map((file) => ({
    ...file,
    path: join(application.folder, folder, file.name),
  }));
  for (const { name, text } of files) application.write(join(folder, name), text);
  return { page, blocks, folder, files };
});

/** Adds the optional peers, such as ONNX Runtime, from the workspace's own copies. */
function linkPeers(): void {
  for (const { path, manifest } of packages) {
    for (const name of Object.keys(manifest.peerDependencies ?? {})) {
      const [source, link] = [path, application.folder].map((each) => join(each, "node_modules", name));
      if (existsSync(link) || !existsSync(source)) continue;
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(realpathSync(source), link, "junction");
    }
  }
}

function describe({ path, line, message }: Problem): string {
  const page = pages.find(({ folder }) => folder === basename(dirname(path)))?.page ?? path;
  return `${page}${line ? `:${line}` : ""}: ${message}`;
}

application.install(["--ignore-scripts", ...pack(packages, application.folder)]);
linkPeers();
const inputs = join(application.folder, "inputs");
cpSync(join(repositoryRoot, "tooling/checks/samples"), inputs, { recursive: true });
copyFixtures(inputs);

const blocks = pages.flatMap(({ page, blocks }) => blocks.map((block) => ({ page, ...block })));
const files = pages.flatMap((page) => page.files);
const [makeInputs, bundlerTypes] = ["make-inputs.ts", "bundler.d.ts"].map((name) => join(inputs, name));
const typeProblems = compile([makeInputs, bundlerTypes, ...files.map(({ path }) => path)]);
report(`${blocks.length} samples compile`, [...new Set(typeProblems.map(describe))]);

const [inputProblem] = await runInNode(makeInputs);
if (inputProblem) throw new Error(`The samples' inputs could not be made. ${inputProblem.message}`);
for (const { folder, files } of pages) {
  copyInputs(inputs, files.map(({ text }) => text).join(), join(application.folder, folder));
}

const pathsFor = (host: string) => files.filter((file) => file.host === host).map(({ path }) => path);
const countFor = (host: string) => blocks.filter((block) => block.host === host && !block.exemption).length;
const waiting = pathsFor("node").values();
const nodeProblems: Problem[] = [];
await Promise.all(
  Array.from({ length: Math.min(availableParallelism(), 4) }, async () => {
    for (const path of waiting) nodeProblems.push(...(await runInNode(path)));
  }),
);
report(`${countFor("node")} run in Node`, nodeProblems.map(describe));
const browserProblems = await runInChromium(pathsFor("browser"), application.folder, inputs);
report(`${countFor("browser")} run in Chromium`, browserProblems.map(describe));

const exempt = blocks.filter(({ exemption }) => exemption);
for (const { page, line, exemption } of exempt) console.log(`  ${page}:${line} is not run: ${exemption}`);
report(
  `${exempt.length} are only type-checked`,
  exempt.length > MOST_EXEMPTIONS
    ? [`${exempt.length} samples are not run; at most ${MOST_EXEMPTIONS} may be.`]
    : [],
);
report(
  "Every package's README has an example",
  packages
    .map(({ folder }) => `${folder}/README.md`)
    .filter(
      (page) => !allPages.includes(page) || !readFileSync(join(repositoryRoot, page), "utf8").includes("```"),
    )
    .filter((page) => !page.startsWith("packages/backends/kernels/"))
    .map((page) => `${page} has no example.`),
);
