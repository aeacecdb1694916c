import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { bundleForBrowser } from "./bundle.ts";
import { checkDirection, checkImports } from "./direction.ts";
import { checkDspIsLight, checkInstallScripts, checkLockFile } from "./installing.ts";
import { findPackages, report, repositoryRoot, runsInBrowsers } from "./workspace.ts";

const packages = findPackages(repositoryRoot);
report(`Imports point one way in ${packages.length} packages`, [
  ...checkDirection(packages),
  ...packages.flatMap(checkImports),
]);
report("No package has an install script", packages.flatMap(checkInstallScripts));
report("@melisma/dsp brings no model, ONNX runtime or native code", checkDspIsLight(packages));

const bundles = await Promise.all(
  packages
    .filter(runsInBrowsers)
    .map(({ manifest, path }) => bundleForBrowser(manifest.name, path, ["@melisma/source"])),
);
report(
  "No main entry reaches a module of Node",
  bundles.flatMap(({ problems }) => problems),
);

const lockFiles = execFileSync("git", ["ls-files", "-z", "*.lock", "*-lock.*"], {
  cwd: repositoryRoot,
  encoding: "utf8",
})
  .split("\0")
  .filter(Boolean);
report(
  "No lock file names a host",
  lockFiles.flatMap((name) => checkLockFile(name, readFileSync(join(repositoryRoot, name), "utf8"))),
);
