import { defineConfig } from "vitepress";

const fromSource = { conditions: ["@melisma/source"] };
const isolation = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

export default defineConfig({
  title: "Melisma",
  description: "Audio machine learning for TypeScript, in Node and the browser",
  srcExclude: ["README.md", "**/test/**"],
  rewrites: (page) => page.replace(/^generated\//, ""),
  ignoreDeadLinks: true,
  themeConfig: { logo: "/logo.svg", nav: [{ text: "Playground", link: "/playground/" }] },
  vite: {
    resolve: fromSource,
    ssr: { resolve: fromSource, noExternal: [/^@melisma\//] },
    esbuild: { target: "es2022" },
    build: { target: "es2022", chunkSizeWarningLimit: 5000 },
    worker: { format: "es" },
    server: { headers: isolation },
  },
});
