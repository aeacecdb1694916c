import { copyFileSync, writeFileSync } from "node:fs";
import { defineConfig } from "tsdown";
import { packageConfig } from "./tsdown.ts";

/**
 * For a package that names its weights relative to `import.meta.url`. Until Vite 8, the development server moves
 * dependencies into its cache, where that address is wrong, but it leaves a .jsx file in place. So the conditions
 * `browser` and `development` select an entry that takes its exports from one.
 */
export default defineConfig(() => ({
  ...packageConfig(),
  hooks: {
    "build:done": ({ chunks }) => {
      const names = chunks.flatMap((chunk) =>
        chunk.type === "chunk" && chunk.fileName === "index.js" ? chunk.exports : [],
      );
      copyFileSync("dist/index.js", "dist/in-place.jsx");
      writeFileSync("dist/development.js", `export { ${names.join(", ")} } from "./in-place.jsx";\n`);
    },
  },
}));
