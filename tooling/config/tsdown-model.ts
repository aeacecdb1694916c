import { writeFileSync } from "node:fs";
import { defineConfig } from "tsdown";
import { packageConfig } from "./tsdown.ts";

/**
 * For a package that names its weights relative to `import.meta.url`. Until Vite 8, the development server moves
 * dependencies into its cache, where that address is wrong. It leaves an import in place if it matches `.jsx?`, so
 * the conditions `browser` and `development` select an entry that imports the real one with such a query.
 */
export default defineConfig(() => ({
  ...packageConfig(),
  hooks: {
    "build:done": ({ chunks }) => {
      const names = chunks.flatMap((chunk) =>
        chunk.type === "chunk" && chunk.fileName === "index.js" ? chunk.exports : [],
      );
      const entry = `export { ${names.join(", ")} } from "./index.js?keep.jsx?in-place";\n`;
      writeFileSync("dist/development.js", entry);
    },
  },
}));
