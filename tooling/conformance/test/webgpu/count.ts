// Rewrites the table of dispatches and readbacks in docs/backends.md.
import { readFileSync, writeFileSync } from "node:fs";
import { files } from "./files.ts";
import { backendOn, newDevice } from "./internals.ts";
import { models, runCounted } from "./models.ts";

const backend = backendOn(await newDevice());
const rows = ["| Work | Dispatches | Readbacks |", "| --- | --: | --: |"];
for (const model of Object.values(models)) {
  const { counts } = await runCounted(model, backend, files);
  for (const [title, { dispatches, readbacks }] of Object.entries(counts)) {
    rows.push(`| ${title} | ${Math.round(dispatches)} | ${readbacks} |`);
  }
}
const page = new URL("../../../../docs/backends.md", import.meta.url);
const table = /(?<=<!-- counts -->\n).*(?=<!-- end: counts -->)/s;
writeFileSync(page, readFileSync(page, "utf8").replace(table, `${rows.join("\n")}\n`));
console.log(rows.join("\n"));
