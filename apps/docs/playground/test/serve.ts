import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};
const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

export interface Site extends Disposable {
  /** Ends with the base. */
  readonly url: string;
  /** Every path that was asked for. */
  readonly requests: string[];
  /** Paths that match are answered with 503. */
  outage?: RegExp;
}

/** Serves files and nothing more, as a static host does. */
export async function serve(folder: string, base: string, isolated: boolean): Promise<Site> {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "", site.url);
    site.requests.push(pathname);
    const file = join(folder, pathname.slice(base.length), pathname.endsWith("/") ? "index.html" : "");
    const body = pathname.startsWith(base) ? await readFile(file).catch(() => undefined) : undefined;
    if (!body || site.outage?.test(pathname)) return void response.writeHead(body ? 503 : 404).end();
    const type = TYPES[extname(file)] ?? "application/octet-stream";
    response
      .writeHead(200, { "Content-Type": type, "Content-Length": body.length, ...(isolated && ISOLATION) })
      .end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const site: Site = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`,
    requests: [],
    [Symbol.dispose]: () => server.close().closeAllConnections(),
  };
  return site;
}
