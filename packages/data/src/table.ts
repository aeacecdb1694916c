import { sniffDialect, type TableOptions } from "./dialect.ts";
import { RowScanner } from "./scanner.ts";

export interface TableRow {
  /** Unquoted and trimmed. A short row is filled up with empty cells. */
  readonly cells: readonly string[];
  /** The line of the file on which the row starts, for messages. */
  readonly line: number;
}

export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly TableRow[];
  readonly delimiter: string;
  /** What had to be assumed, for showing to the user. */
  readonly warnings: readonly string[];
}

export interface ParseTableOptions extends TableOptions {
  /** Recognises the header among the first rows, where the caller knows what it should contain. */
  readonly isHeader?: (cells: readonly string[]) => boolean;
}

/** Short rows are filled up. Without a limit, a wide header would make that take the square of the file's size. */
const SPARE_CELLS = 2 ** 20;

/**
 * Reads delimited text as spreadsheets save it: UTF-8, UTF-16 or a code page, any common delimiter and line
 * ending, quoted line breaks, title lines above the header and blank rows.
 */
export function parseTable(content: Uint8Array | string, options: ParseTableOptions = {}): Table {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  const name = options.name ?? "The table";
  const dialect = sniffDialect(bytes, true, options, options.isHeader);
  const scanner = new RowScanner(dialect, name, dialect.bodyLine);
  scanner.push(bytes.subarray(dialect.bodyByte), true);
  const rows: TableRow[] = [];
  const warnings: string[] = [];
  let spareCells = SPARE_CELLS + 4 * bytes.length;
  while (scanner.next()) {
    if (scanner.isBlank()) continue;
    const cells = scanner.cells();
    spareCells -= Math.max(0, dialect.columns.length - cells.length);
    if (spareCells < 0) {
      throw new Error(
        `${name}, line ${scanner.line}: the rows are far shorter than the header's ${dialect.columns.length} columns; delete the empty columns, or name the delimiter.`,
      );
    }
    while (cells.length < dialect.columns.length) cells.push("");
    rows.push({ cells, line: scanner.line });
    if (scanner.decoder.guessed && warnings.length === 0) {
      warnings.push(
        `${name}, line ${scanner.line}: the text is not UTF-8 and was read as windows-1252; if names look wrong, name the encoding or save it as UTF-8.`,
      );
    }
  }
  return { columns: dialect.columns, rows, delimiter: dialect.delimiter, warnings };
}

/**
 * Spreadsheets run a cell that starts with one of these, or with a quote that hides one. Those set to a
 * semicolon locale also start a new cell after a semicolon.
 */
const FORMULA_START = /(^|;)(?='*\s*[=+\-@"＝＋－＠])/g;
const GUARDED_START = /(^|;)'(?='*\s*[=+\-@"＝＋－＠])/g;

/** Puts an apostrophe before text that a spreadsheet would run as a formula. */
function guardFormula(text: string): string {
  return text.replace(FORMULA_START, "$1'");
}

/** Undoes {@link guardFormula}. */
export function unguardFormula(text: string): string {
  return text.replace(GUARDED_START, "$1");
}

/** One line of CSV, with its line feed. Text stays text in a spreadsheet. */
export function formatCsvRow(cells: readonly (string | number)[]): string {
  const format = (cell: string | number) => {
    if (typeof cell === "number") return String(cell);
    const text = guardFormula(cell);
    return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return `${cells.map(format).join(",")}\n`;
}

/** One tab-separated line for programs that know no quoting: tabs and line breaks in text become spaces. */
export function formatTabRow(cells: readonly (string | number)[]): string {
  const format = (cell: string | number) =>
    typeof cell === "number" ? String(cell) : guardFormula(cell.replace(/[\t\r\n]+/g, " "));
  return `${cells.map(format).join("\t")}\n`;
}
