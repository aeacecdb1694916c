import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { commands } from "./commands/index.ts";
import { describeError, UsageError, withoutPasswords } from "./errors.ts";
import { addCommonOptions } from "./options.ts";

const epilogue = `
IN may be a folder, and OUT is then one too; - is standard input or output.
Exit codes: 0 done, 1 an input failed, 2 bad usage.

Example:
  melisma enhance noisy.mp3 -o clean.wav`;

async function createProgram(args: string[]): Promise<Command> {
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  const program = new Command("melisma")
    .description("Audio machine learning from the command line.")
    .version(version)
    .exitOverride()
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .configureOutput({
      outputError: (text, write) => write(withoutPasswords(text).replace(/^error:/, "melisma:")),
    })
    .addHelpText("after", epilogue);
  addCommonOptions(program);
  for (const { name, summary, load } of commands) {
    const command = program.command(name).summary(summary).description(`${summary}.`);
    // Only a command that is named gets its options, and with them its packages: that keeps starting quick.
    if (args.includes(name)) await (await load()).define(command, args);
  }
  return program;
}

/** Runs one command line, and leaves its outcome in `process.exitCode`. */
export async function main(args: string[]): Promise<void> {
  try {
    await (await createProgram(args)).parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) {
      // Commander has printed the help, the version or the complaint.
      process.exitCode = error.exitCode === 0 ? 0 : 2;
    } else {
      console.error(`melisma: ${describeError(error)}`);
      process.exitCode = error instanceof UsageError ? 2 : 1;
    }
  }
}
