// Turns the repository's Markdown into the site's pages. Whatever a page links to becomes a page too.
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";

const SITE_FOLDER = "apps/docs/";
const LANGUAGES: Readonly<Record<string, string>> = {
  ".ts": "ts",
  ".js": "js",
  ".json": "json",
  ".py": "python",
  ".sh": "sh",
  ".h": "cpp",
  ".cpp": "cpp",
};

/** The page of a file or folder, both as paths with forward slashes. */
function pageOf(path: string): string {
  if (/^docs\/.*\.md$/.test(path)) return path.slice("docs/".length);
  if (path === "CONTRIBUTING.md") return "contributing.md";
  if (isWrittenForSite(path)) return path.slice(SITE_FOLDER.length);
  // VitePress, like many hosts, skips hidden files.
  return `source/${path.replace(/(^|\/)\./g, "$1dot-").replace(/\.md$/, "")}.md`;
}

const isWrittenForSite = (path: string) => path.startsWith(SITE_FOLDER) && /(?<!README)\.md$/.test(path);

/** Changes the target of each link, but not what looks like one inside code. */
function mapLinks(markdown: string, change: (target: string) => string): string {
  const codeOrLink =
    /^ *(`{3,})[\s\S]*?^ *\1$|(`+)(?:(?!\n\n)[\s\S])*?\2|(?<=\]\()([^)\s]+)|(?<=^\[[^\]]+\]: )(\S+)$/gm;
  return markdown.replace(codeOrLink, (match, _fence, _ticks, inline, defined) =>
    (inline ?? defined) ? change(match) : match,
  );
}

/** What only the check of samples reads. */
const withoutSampleMarks = (markdown: string) =>
  markdown.replace(/^<!-- (setup|not run:)[\s\S]*?-->\n/gm, "").replace(/^```ts browser$/gm, "```ts");

function listing(path: string, text: string): string {
  const fence = "`".repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  const language = LANGUAGES[posix.extname(path)] ?? "text";
  const frontMatter = "---\nsearch: false\naside: false\nprev: false\nnext: false\n---";
  return `${frontMatter}\n\n# ${posix.basename(path)}\n\n\`${path}\`\n\n${fence}${language}\n${text.trimEnd()}\n${fence}\n`;
}

/** Writes the pages for `starts`, which are paths from `repository`, and returns the links that lead nowhere. */
export function writePages(repository: string, starts: readonly string[], folder: string): string[] {
  const deadLinks: string[] = [];
  const paths = new Set(starts);

  function follow(from: string, link: string): string {
    if (/^([a-z]+:|#)/i.test(link)) return link;
    const [file, anchor] = link.split("#");
    let path = posix.join(posix.dirname(from), decodeURI(file)).replace(/\/$/, "");
    if (path.startsWith("..") || !existsSync(join(repository, path))) {
      deadLinks.push(`${from} links to ${link}, which is not in the repository.`);
      return "#";
    }
    if (existsSync(join(repository, path, "README.md"))) path = posix.join(path, "README.md");
    if (!isWrittenForSite(path)) paths.add(path);
    return encodeURI(`/${pageOf(path)}`) + (anchor ? `#${anchor}` : "");
  }

  function render(path: string): string {
    const location = join(repository, path);
    if (statSync(location).isDirectory()) {
      const names = readdirSync(location).filter((name) => !/^(\.|node_modules$|dist$|__)/.test(name));
      return listing(path, names.join("\n"));
    }
    const bytes = readFileSync(location);
    if (bytes.includes(0)) return listing(path, `A binary file of ${bytes.length} bytes.`);
    const text = bytes.toString().replaceAll("\r\n", "\n");
    if (!path.endsWith(".md")) return listing(path, text);
    return mapLinks(withoutSampleMarks(text), (link) => follow(path, link));
  }

  for (const path of paths) {
    const page = join(folder, pageOf(path));
    const text = render(path);
    mkdirSync(dirname(page), { recursive: true });
    // An untouched file does not wake the development server.
    if (!existsSync(page) || readFileSync(page, "utf8") !== text) writeFileSync(page, text);
  }
  return deadLinks;
}
