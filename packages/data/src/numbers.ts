export type DecimalMark = "." | ",";

/** One mark followed by three digits, which could be thousands or decimals: 1,234. */
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const SPACES = /[\s'’]/g;

function evidentMark(cell: string): DecimalMark | undefined {
  const marks = cell.match(/[.,]/g);
  if (!marks || EITHER.test(cell)) return undefined;
  const last = marks[marks.length - 1] as DecimalMark;
  const isRepeated = marks.length > 1 && marks.every((mark) => mark === last);
  return isRepeated ? (last === "." ? "," : ".") : last;
}

/**
 * Reads the numbers of one file. The file as a whole settles whether 1,234 is about one or about a thousand:
 * a single cell such as 0,5 or 12.25 shows its decimal mark.
 */
export class NumberReader {
  /** Undefined where the cells contradict each other. */
  readonly #mark: DecimalMark | undefined;

  constructor(cells: readonly string[], delimiter: string) {
    const evident = new Set(cells.flatMap((cell) => evidentMark(cell) ?? []));
    const used = new Set(cells.flatMap((cell) => cell.match(/[.,]/g) ?? []) as DecimalMark[]);
    if (evident.size === 1) [this.#mark] = evident;
    // A program that separates cells with commas does not write decimal commas, so its 1,234 stays in doubt.
    else if (evident.size === 0 && used.size === 1 && !used.has(delimiter as DecimalMark))
      [this.#mark] = used;
  }

  /** The value of a plain number or of `[h:]m:s`. Throws a phrase that says what is wrong with the cell. */
  read(cell: string): number {
    const text = cell.replace(SPACES, "").replace("−", "-");
    const mark = evidentMark(text) ?? this.#mark;
    if (mark === undefined && EITHER.test(text)) {
      throw new Error("could have thousands or decimals; write it without a thousands separator");
    }
    const grouping = mark === "," ? "." : ",";
    const plain = text.replace(mark === "," ? /\.(?=\d{3}(\D|$))/g : /,(?=\d{3}(\D|$))/g, "");
    const number = plain.includes(grouping) ? "" : plain.replace(",", ".");
    if (/^[+-]?0*[1-9]\d{100}/.test(number)) throw new Error("is too large; correct it");
    if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,2})?$/i.test(number)) return Number(number);
    if (/^\d+(:[0-5]?\d){1,2}(\.\d*)?$/.test(number)) {
      return number.split(":").reduce((seconds, part) => seconds * 60 + Number(part), 0);
    }
    throw new Error("is not a number; write digits only, such as 12.5");
  }
}
