import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tree } from "../../../tooling/checks/test/tree.ts";
import { findDeadLinks } from "../src/dead-links.ts";
import { writePages } from "../src/pages.ts";

test("what a guide links to becomes a page, and a link to nothing is reported", () => {
  const root = tree({
    "docs/a.md": "[b](b.md#part) [`p`](../packages/p) `x[0](y)` [gone](c.md)\n<!-- setup\nhidden();\n-->\n",
    "docs/b.md": "# B",
    "packages/p/README.md": "[code](src/x.ts)",
    "packages/p/src/x.ts": "// ```\n",
  });
  const page = (name) => readFileSync(join(root, "site", name), "utf8");
  expect(writePages(root, ["docs/a.md"], join(root, "site"))).toEqual([expect.stringContaining("c.md")]);
  expect(page("a.md")).toBe("[b](/b.md#part) [`p`](/source/packages/p/README.md) `x[0](y)` [gone](#)\n");
  expect(page("source/packages/p/src/x.ts.md")).toContain("````ts\n// ```\n````");
});

test("dead files and anchors, paths outside the base and other hosts' scripts are found", () => {
  const alive = ["/base/", "b/c.html#here", "/base/logo.svg", "https://example.com/"];
  const dead = ["gone.html", "b/c.html#gone", "#gone", "/b/c.html"];
  const links = [...alive, ...dead].map((link) => `<a href="${link}">`).join("");
  const root = tree({
    "index.html": `${links}<script src="https://example.com/a.js">`,
    "b/c.html": '<h2 id="here">',
    "logo.svg": "",
  });
  expect(findDeadLinks(root, "/base/")).toEqual(
    [...dead, "https://example.com/a.js"].map(
      (link) => `index.html links to ${link}, which is not on the site.`,
    ),
  );
});
