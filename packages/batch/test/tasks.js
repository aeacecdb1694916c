// The script of the tests' threads. A file's text says what to do with it.
import { readFileSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { threadId } from "node:worker_threads";
import { register } from "tsx/esm/api";

register();
const { serveTasks } = await import("../src/serve.ts");

serveTasks({
  shout: ({ suffix = "" }, files) => ({
    async run({ input, output, onProgress, warn }) {
      const text = readFileSync(input, "utf8");
      if (output) writeFileSync(output, "half");
      if (text === "crash") process.exit(7);
      if (text === "fail") throw new Error(`Cannot write ${output} from ${input}.`);
      if (text === "warn") warn(`${input} is odd`);
      while (text === "endless") {
        onProgress(0.5, 30);
        await setTimeout(10);
      }
      if (output)
        writeFileSync(output, text.toUpperCase() + suffix + (files.model ? readFileSync(files.model) : ""));
      return { audioSeconds: 60, result: threadId };
    },
  }),
});
