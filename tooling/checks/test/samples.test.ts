import { expect, test } from "vitest";
import { filesOf, findBlocks } from "../src/samples/programs.ts";

const fence = (info, ...lines) => [`\`\`\`${info}`, ...lines, "```"];
const files = (...lines) => filesOf(findBlocks(["# Title", ...lines].join("\n")));

test("a page's blocks become one program that keeps the page's line numbers", () => {
  const [{ text, host }] = files(
    ...fence("ts", 'import { a, type B } from "x";', "const first = a;"),
    ...fence("sh", "ls"),
    ...fence("ts", "import {", "  a,", "  B,", '} from "x";', "export const second = first;"),
  );
  const lines = text.split("\n");
  expect(host).toBe("node");
  expect(lines[0].trim()).toBe('import { a } from "x"; import { B } from "x";');
  expect([lines[3], lines[13]]).toEqual(["const first = a;", "const second = first;"]);
  expect(text).not.toContain("ls");
});

test("a later block sees earlier names and hidden set-up, and may declare a name again", () => {
  const [{ text }] = files(
    ...fence("ts", "const a = 1, b = 2;"),
    "<!-- setup",
    "const hidden = 100;",
    "-->",
    ...fence("ts", "const a = 10;", "return a + b + hidden;"),
  );
  expect(new Function(text.replace("export {};", ""))()).toBe(112);
});

test("marks choose where a block runs, and reach only the next block", () => {
  const all = files(
    "<!-- not run: it needs a server -->",
    ...fence("ts", "exempt();"),
    ...fence("ts", "inNode();"),
    ...fence("ts browser", "inBrowser();"),
    ...fence("ts browser", "// worker.ts", "inWorker();"),
    ...fence("js", "plain();"),
  );
  expect(all.map(({ name, host, text }) => [name, host, text.match(/\w+(?=\(\))/g)])).toEqual([
    ["worker.ts", undefined, ["inWorker"]],
    ["line-16.js", "node", ["plain"]],
    ["node.ts", "node", ["inNode"]],
    ["node-unrun.ts", undefined, ["exempt", "inNode"]],
    ["browser.ts", "browser", ["inBrowser"]],
  ]);
});
