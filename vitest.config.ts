import { defineConfig } from "vitest/config";

// Tests import sibling packages from source, so an edit needs no rebuild.
const conditions = ["@melisma/source", "node"];

export default defineConfig({
  esbuild: { target: "es2022" },
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    include: ["{packages,apps,tooling}/**/test/**/*.test.ts"],
    testTimeout: 60_000,
  },
});
