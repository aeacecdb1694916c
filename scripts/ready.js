// `node scripts/ready.js cli|tests|everything`: set up for the command that follows in an npm script.
import { setUp } from "./set-up.js";
import { exitOnFailure } from "./workspace.js";

await exitOnFailure(() => {
  const scope = process.argv[2];
  if (scope === "cli" || scope === "tests" || scope === "everything") return setUp(scope);
  throw new Error(`Expected cli, tests or everything, but got "${scope}".`);
});
