import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { runBatch, ThreadPool } from "../src/node.ts";

export const script = new URL("tasks.js", import.meta.url);

/** A folder with these texts under in/, removed after the test. */
export function storage(texts = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "melisma-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const write = (name, text) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text);
  };
  for (const [name, text] of Object.entries(texts)) write(`in/${name}`, text);
  const items = Object.keys(texts).map((name) => ({
    input: path(`in/${name}`),
    output: path(`out/${name}`),
  }));

  /** Gives every outcome. Unless the settings name a runner, it copies the files on this thread. */
  async function run(settings = {}, chosen = items) {
    const runner = copier();
    await using results = await runBatch(chosen, {
      task: "shout",
      record: path("out/.record"),
      runner,
      ...settings,
    });
    return chosen.map((_, index) => results.outcome(index));
  }

  return {
    path,
    write,
    items,
    run,
    skipped: async (settings?) => (await run(settings)).map(({ skipped }) => skipped),
    read: (name) => readFileSync(path(name), "utf8"),
    list: (name = "out") => readdirSync(path(name), { recursive: true }).sort(),
  };
}

export function copier(meanwhile = async (_) => {}) {
  const standIn = {
    async run(assignment) {
      writeFileSync(assignment.output, readFileSync(assignment.input));
      await meanwhile(assignment);
      return { audioSeconds: 1, result: "copied" };
    },
  };
  return new ThreadPool(script, { threads: 0, standIn });
}
