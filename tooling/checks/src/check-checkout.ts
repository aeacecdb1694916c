// The two ways to get the command from a checkout. The second builds HEAD, not the work tree.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Application } from "./application.ts";
import { repositoryRoot } from "./workspace.ts";

{
  using application = new Application();
  application.tryCommand("npm", ["--prefix", repositoryRoot, "start", "--"]);
  console.log("✓ npm start takes paths from the caller's folder, and prints only the command's output");
}
{
  using application = new Application();
  // Compiling the kernels a second time would show nothing new.
  application.install([`git+${pathToFileURL(repositoryRoot)}`], {
    TURBO_CACHE_DIR: join(repositoryRoot, ".turbo/cache"),
  });
  application.tryCommand(join(application.folder, "node_modules/.bin/melisma"));
  console.log("✓ npm install git+file://… gives a working melisma");
}
