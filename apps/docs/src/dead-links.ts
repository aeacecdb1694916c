import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";

/** Links in a built site that lead to no file or anchor, and anything that it would load from another host. */
export function findDeadLinks(folder: string, base: string): string[] {
  const pages = new Map(
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".html"))
      .map((name) => [name.replaceAll(sep, "/"), readFileSync(join(folder, name), "utf8")]),
  );
  const anchors = new Map(
    [...pages].map(([name, html]) => [
      name,
      new Set([...html.matchAll(/ id="([^"]*)"/g)].map(([, id]) => id)),
    ]),
  );

  function isAlive(page: string, tag: string, link: string): boolean {
    const { protocol, pathname, hash } = new URL(link, `site:${base}${page}`);
    if (protocol !== "site:") return tag === "a" || protocol === "data:";
    if (!pathname.startsWith(base)) return false;
    const file = decodeURIComponent(pathname.slice(base.length)).replace(/(^|\/)$/, "$1index.html");
    if (hash.length > 1) return anchors.get(file)?.has(decodeURIComponent(hash.slice(1))) ?? false;
    return pages.has(file) || existsSync(join(folder, file));
  }

  // A menu's link is on every page, and is reported for the first.
  const dead = new Map<string, string>();
  for (const [page, html] of pages) {
    for (const [, tag, link] of html.matchAll(/<(a|link|script|img)\b[^>]*? (?:href|src)="([^"]*)"/g)) {
      if (!dead.has(link) && !isAlive(page, tag, link)) dead.set(link, page);
    }
  }
  return [...dead].map(([link, page]) => `${page} links to ${link}, which is not on the site.`);
}
