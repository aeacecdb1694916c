import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build, createServer } from "vitepress";

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    base: { type: "string", default: "/" },
    out: { type: "string" },
    port: { type: "string", default: "5173" },
    only: { type: "string" },
  },
});
const root = fileURLToPath(new URL("..", import.meta.url));

if (positionals[0] === "dev") {
  const server = await createServer(root, { base: values.base, port: Number(values.port) });
  (await server.listen()).printUrls();
} else {
  await build(root, { base: values.base, outDir: values.out && resolve(values.out) });
}
