import { formatCsvRow, parseAnnotations, parseClipLabels, parseTable } from "@melisma/data";
import type { Dice } from "../dice.ts";
import { mutateBytes } from "../mutate.ts";
import { ensure, type Target } from "../target.ts";

const TABLES = [
  "Selection|View|Begin Time (s)|End Time (s)|Low Freq (Hz)|Begin File|File Offset (s)|Annotation\n1|Spectrogram 1|0.5|1.25|80|a.wav|0.5|up\n2|Spectrogram 1|62|63|90|b.wav|2|down",
  "0.5|1.5|up\n\\|100|200\n2|2|point",
  "file|start|duration (ms)|label\na.wav|1:02.5|300|café\nb.wav|3|400|noise",
  "A title\nfile|species\na.wav|owl\nb.wav|wren",
].map((table) => table.split("\n").map((line) => line.split("|")));

const CELLS = [
  ...["", " ", '"', '""', '"a\nb"', "'", "\\", "#", "=1+1", ";", ",", "\t", "\r", "\n", "\0", "\ufeff", "😀"],
  ...[
    "0",
    "9",
    "-1",
    "1e99",
    "1,234",
    "1.234,5",
    "1:2:3",
    ".",
    "NaN",
    "n/a",
    "start",
    "file",
    "sep=",
    "__proto__",
  ],
];

function oddTable(dice: Dice): Uint8Array {
  const rows = structuredClone(dice.pick(TABLES));
  const delimiter = dice.pick(["\t", "\t", ",", ";"]);
  const ending = dice.pick(["\n", "\r\n", "\r"]);
  for (let edits = dice.below(4); edits > 0; edits--) {
    const row = dice.pick(rows);
    const cell = dice.pick(CELLS) + dice.pick(["", "", delimiter, dice.pick(CELLS)]);
    row[dice.below(row.length + 1)] = dice.oneIn(3) ? cell.repeat(dice.repeats(cell.length)) : cell;
  }
  const lines = rows.map((row) => row.join(delimiter) + ending);
  const last = dice.pick([lines[lines.length - 1], `1${ending}`]);
  const added = dice.oneIn(4) ? dice.repeats(last.length) : 0;
  // Wide and long at once, so that the cells could outnumber the bytes.
  if (dice.oneIn(8)) lines[0] = lines[0].trimEnd() + `${delimiter}c`.repeat(added) + ending;
  const bytes = Buffer.from(
    lines.join("") + last.repeat(added),
    dice.pick(["utf8", "utf8", "utf16le", "latin1"] as const),
  );
  return !dice.hasRun && dice.oneIn(4) ? mutateBytes(bytes, dice, CELLS) : bytes;
}

export const targets: Record<string, Target> = {
  table: {
    cases: 120,
    generate: oddTable,
    run(input) {
      const { columns, rows } = parseTable(input);
      ensure(
        rows.every(({ cells }) => cells.length >= columns.length),
        "a row is shorter than the header",
      );
      const written = rows.map(({ cells }) => formatCsvRow(["cells", ...cells]).replaceAll("\0", ""));
      const again = parseTable(written.join(""), { delimiter: ",", header: false });
      ensure(again.rows.length === rows.length, "rows are lost when the table is written and read again");
      parseClipLabels(input);
    },
  },
  labels: {
    cases: 300,
    generate: oddTable,
    run(input) {
      for (const { start, end, lowHz = 0, highHz = 0 } of parseAnnotations(input).annotations) {
        ensure(start >= 0 && end >= start, "an annotation runs backwards");
        ensure([end, lowHz, highHz].every(Number.isFinite), "an annotation is not finite");
      }
    },
  },
};
