// `dev` serves the site and `build` writes it. See ../README.md for the options.
import { readdirSync, rmSync, watch } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { build, createServer } from "vitepress";
import { report, repositoryRoot } from "../../../tooling/checks/src/workspace.ts";
import { findDeadLinks } from "./dead-links.ts";
import { writePages } from "./pages.ts";

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    base: { type: "string", default: "/" },
    out: { type: "string" },
    port: { type: "string", default: "5173" },
    only: { type: "string" },
  },
});
const { only } = values;
if (only !== undefined && only !== "guides" && only !== "playground") {
  console.error(`--only takes guides or playground, but got "${only}".`);
  process.exit(2);
}
const base = `/${values.base}/`.replace(/\/+/g, "/");
const root = join(repositoryRoot, "apps/docs");
const generated = join(root, "generated");

function writeGuides(): void {
  const guides = readdirSync(join(repositoryRoot, "docs")).filter((name) => name.endsWith(".md"));
  const starts = [...guides.map((name) => `docs/${name}`), "CONTRIBUTING.md"];
  report("The guides link only to files that exist", writePages(repositoryRoot, starts, generated));
}

rmSync(generated, { recursive: true, force: true });
if (only !== "playground") writeGuides();
if (!only)
  await (await import("./reference.ts")).writeReference(repositoryRoot, join(generated, "reference"));

if (positionals[0] === "dev") {
  const server = await createServer(root, { base, port: Number(values.port) });
  (await server.listen()).printUrls();
  if (only !== "playground") watch(join(repositoryRoot, "docs"), writeGuides);
} else {
  const outDir = resolve(process.env.INIT_CWD ?? "", values.out ?? join(root, ".vitepress/dist"));
  await build(root, { base, outDir });
  if (!only) report(`The site in ${outDir} has no dead link`, findDeadLinks(outDir, base));
}
