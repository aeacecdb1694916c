import type { BackendName } from "../protocol.ts";
import type { Measurement } from "../worker/benchmark.ts";
import { counted } from "./format.ts";
import type { BackendOption } from "./use-backends.ts";

export interface Cell {
  /** The time, or why there is none. */
  readonly headline: string;
  readonly notes: readonly string[];
  /** The speed as a share of the row's best. */
  readonly share?: number;
  readonly isWrong?: boolean;
}

export interface Row {
  readonly name: string;
  readonly size: string;
  readonly cells: Partial<Record<BackendName, Cell>>;
}

const millisecondsOf = ({ outcome }: Measurement) =>
  "milliseconds" in outcome ? outcome.milliseconds : Infinity;

function cellOf({ outcome }: Measurement, fastest: number): Cell {
  if ("skipped" in outcome) return { headline: "Not run", notes: [outcome.skipped] };
  if ("error" in outcome) return { headline: "Failed", notes: [outcome.error], isWrong: true };
  const { milliseconds, agreement, traffic } = outcome;
  const verdict = agreement?.agrees ? "agrees" : "DISAGREES";
  const difference = agreement?.difference === 0 ? "exactly" : `(${agreement?.difference.toExponential(0)})`;
  return {
    headline: `${milliseconds.toLocaleString("en", { maximumSignificantDigits: 3 })} ms`,
    notes: [
      agreement ? `${verdict} ${difference}` : "reference",
      ...(traffic
        ? [
            `${traffic.dispatches.toLocaleString("en")} ${traffic.dispatches === 1 ? "dispatch" : "dispatches"}`,
            counted(traffic.readbacks, "readback"),
          ]
        : []),
    ],
    share: milliseconds > 0 ? fastest / milliseconds : 1,
    isWrong: agreement?.agrees === false,
  };
}

export function rowsOf(measurements: readonly Measurement[]): Row[] {
  return [...new Set(measurements.map(({ name }) => name))].map((name) => {
    const row = measurements.filter((each) => each.name === name);
    const fastest = Math.min(...row.map(millisecondsOf));
    return {
      name,
      size: row[0].size,
      cells: Object.fromEntries(row.map((each) => [each.backend, cellOf(each, fastest)])),
    };
  });
}

export function verdictOf(measurements: readonly Measurement[]): string {
  const wrong = measurements.filter((each) => cellOf(each, 1).isWrong).length;
  const compared = measurements.filter(({ outcome }) => "agreement" in outcome).length;
  if (wrong > 0) return `Finished, but ${counted(wrong, "result")} failed or disagreed.`;
  return compared > 0
    ? `Finished. The back ends agree in ${counted(compared, "comparison")} out of ${compared}.`
    : "Finished. With one back end, there was nothing to compare.";
}

/** As Markdown, for pasting into a report. */
export function reportOf(rows: readonly Row[], backends: readonly BackendOption[]): string {
  const line = (cells: readonly string[]) =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  const text = (cell: Cell | undefined) => (cell ? [cell.headline, ...cell.notes].join(", ") : "");
  return [
    `- Browser: ${navigator.userAgent}`,
    `- Processors: ${navigator.hardwareConcurrency}`,
    ...backends.map(
      ({ label, detail, isSoftware }) => `- ${label}: ${detail}${isSoftware ? " (a software adapter)" : ""}`,
    ),
    "",
    line(["Case", ...backends.map(({ label }) => label)]),
    line(["---", ...backends.map(() => "---")]),
    ...rows.map(({ name, size, cells }) =>
      line([`${name} (${size})`, ...backends.map((backend) => text(cells[backend.name]))]),
    ),
    "",
  ].join("\n");
}
