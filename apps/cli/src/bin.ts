import { main } from "./program.ts";

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader that has had enough, as `head` does, is no failure. A full disk is.
  if (error.code === "EPIPE") process.exit();
  console.error(`melisma: Could not write to standard output (${error.message}).`);
  process.exit(1);
});

await main(process.argv.slice(2));
