// npm runs this before it packs the root package, which is how `npm install git+…` installs.
// Workspace links do not survive packing, so the command and all that it needs are copied into standalone/.
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setUp } from "./set-up.js";
import { cacheFolder, exitOnFailure, pnpm, root } from "./workspace.js";

// pnpm runs `prepare` after every install, the one that `setUp` starts included.
if (!process.env.npm_config_user_agent?.startsWith("pnpm")) {
  await exitOnFailure(async () => {
    await setUp("cli");
    const [deployed, standalone] = [join(cacheFolder, "deployed"), join(root, "standalone")];
    for (const folder of [deployed, standalone]) rmSync(folder, { recursive: true, force: true });
    const flat = ["--config.inject-workspace-packages=true", "--config.node-linker=hoisted"];
    pnpm("assemble the command", ["--filter=@melisma/cli", "deploy", "--prod", ...flat, deployed]);
    // pnpm makes hard links, on which npm's packing can stall.
    cpSync(deployed, standalone, { recursive: true, dereference: true });
  });
}
