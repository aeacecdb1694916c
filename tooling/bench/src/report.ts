export interface Row {
  readonly name: string;
  readonly ours: string;
  readonly against?: string;
  /** The other's time over ours: above 1, we are faster. */
  readonly ratio?: number;
  readonly bar?: string;
  readonly met?: boolean;
}

export function formatNumber(value: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
}

export function formatMilliseconds(milliseconds: number): string {
  if (milliseconds < 1) return `${formatNumber(milliseconds * 1000)} µs`;
  return milliseconds < 1000 ? `${formatNumber(milliseconds)} ms` : `${formatNumber(milliseconds / 1000)} s`;
}

function cells({ name, ours, against = "", ratio, bar = "", met }: Row): string[] {
  const outcome = met === undefined ? "" : met ? "met" : "**missed**";
  return [name, ours, against, ratio === undefined ? "" : `${formatNumber(ratio)}×`, bar, outcome];
}

export function formatLine(row: Row): string {
  return cells(row).filter(Boolean).join(" | ").replace("**missed**", "MISSED");
}

export function formatTable(rows: readonly Row[]): string {
  const header = ["Case", "Melisma", "Against", "Speed ratio", "Bar", "Result"];
  return [header, header.map(() => "---"), ...rows.map(cells)]
    .map((line) => `| ${line.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`)
    .join("\n");
}

export const emptyPage: string = `# Benchmarks

Melisma and its peers take turns in one run, on the same number of threads (one, unless a case says otherwise).
The speed ratio is the other's time over Melisma's: above 1, Melisma is faster. Times belong to the machine
named; ratios carry over better. Each table is written by the command above it. On several threads, each turn starts
with 150 ms of untimed work, so that the thread pool of the turn before has stopped spinning.
`;

/** Replaces one suite's section of the page, or appends it, and leaves all else as it is. */
export function withSection(page: string, suite: string, body: string): string {
  const [opening, closing] = [`<!-- suite: ${suite} -->`, `<!-- end: ${suite} -->`];
  const section = `${opening}\n${body}\n${closing}`;
  const start = page.indexOf(opening);
  if (start < 0) return `${page.trimEnd()}\n\n${section}\n`;
  const end = page.indexOf(closing, start);
  if (end < 0)
    throw new Error(`The page has "${opening}" but no "${closing}": put it back after that section.`);
  return page.slice(0, start) + section + page.slice(end + closing.length);
}
