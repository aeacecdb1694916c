// npm runs this before it packs the root package, which is how `npm install git+…` installs.
// Workspace links do not survive packing, so the command and all that it needs are copied into standalone/.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { setUp } from "./set-up.js";
import { exitOnFailure, pnpm, root } from "./workspace.js";

// pnpm runs `prepare` after every install, the one that `setUp` starts included.
if (!process.env.npm_config_user_agent?.startsWith("pnpm")) {
  await exitOnFailure(async () => {
    await setUp("cli");
    rmSync(join(root, "standalone"), { recursive: true, force: true });
    const realCopies = ["--config.inject-workspace-packages=true", "--config.node-linker=hoisted"];
    pnpm("assemble the command", ["--filter=@melisma/cli", "deploy", "--prod", ...realCopies, "standalone"]);
  });
}
