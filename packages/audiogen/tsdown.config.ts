import { defineConfig } from "tsdown";
import shared from "../../tooling/config/tsdown.ts";

// "#files" stays an import in the build, so that Node and bundlers each resolve it to their own half.
export default defineConfig(async (...context) => {
  const config = await shared(...context);
  return {
    ...config,
    entry: [...config.entry, "./src/files/node.ts", "./src/files/web.ts"],
    deps: { neverBundle: [...config.deps.neverBundle, "#files"] },
  };
});
