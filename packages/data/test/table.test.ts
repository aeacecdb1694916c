import { describe, expect, it } from "vitest";
import { formatCsvRow, formatTabRow, parseAnnotations, parseTable } from "../src/index.ts";

const cellsOf = (content, options?) => {
  const table = parseTable(content, options);
  return [table.columns, ...table.rows.map((row) => row.cells)];
};

describe("parseTable", () => {
  const text = "file,label\na.wav,Möwe\nb.wav,noise\n";
  const expected = [
    ["file", "label"],
    ["a.wav", "Möwe"],
    ["b.wav", "noise"],
  ];

  it.each([
    ["a byte-order mark", `\ufeff${text}`],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["unmarked UTF-16", Buffer.from(text, "utf16le")],
    ["a code page", Buffer.from(text, "latin1")],
    ["CRLF", text.replaceAll("\n", "\r\n")],
    ["CR", text.replaceAll("\n", "\r")],
    ["no final line end", text.trimEnd()],
    ["semicolons", text.replaceAll(",", ";")],
    ["tabs", text.replaceAll(",", "\t")],
    ["Excel's sep line", `sep=;\n${text.replaceAll(",", ";")}`],
    ["a title", `Survey 2024,\n\n${text}`],
    ["blank rows", `${text.replace("b.wav", "\n,\nb.wav")},\n\n`],
    ["quotes and padding", text.replace(/[^,\n]+/g, ' "$&" ')],
  ])("reads a table with %s", (_, content) => expect(cellsOf(content)).toEqual(expected));

  it("keeps quoted delimiters, quotes and line breaks, and counts their lines", () => {
    const { rows } = parseTable('a,b\n"x,""y""\nz",1\n5" disk,2\n');
    expect(rows).toEqual([
      { cells: ['x,"y"\nz', "1"], line: 2 },
      { cells: ['5" disk', "2"], line: 4 },
    ]);
  });

  it("takes a stray quote in a tab-separated file as text", () => {
    expect(cellsOf('a\tb\n1\t"song\n2\tcall\n').slice(1)).toEqual([
      ["1", '"song'],
      ["2", "call"],
    ]);
  });

  it("warns of a guessed code page, and takes a named one", () => {
    const bytes = Buffer.from("label\n\x80\xea\xe8\xf2\n", "latin1");
    expect(parseTable(bytes).rows[0].cells).toEqual(["€êèò"]);
    expect(parseTable(bytes).warnings[0]).toMatch(/line 2.*windows-1252/);
    expect(parseTable(bytes, { encoding: "windows-1251" })).toMatchObject({
      rows: [{ cells: ["Ђкит"] }],
      warnings: [],
    });
  });

  it("names what it cannot read", () => {
    expect(() => parseTable('a,b\n1,2\n"3,4\n5,6\n', { name: "t.csv" })).toThrow(/t.csv, line 3.*quote/);
    expect(() => parseTable(Buffer.from("PK\x03\x04rest"))).toThrow(/workbook.*CSV/);
    expect(() => parseTable(new Uint8Array(100))).toThrow(/not a text table/);
  });
});

describe("writing", () => {
  it("keeps text from becoming a formula, and leaves numbers alone", () => {
    expect(formatCsvRow(["=1+1", "@a", " -2", "a;=b", 'x"y', -2])).toBe(`'=1+1,'@a,' -2,"a;'=b","x""y",-2\n`);
    expect(formatTabRow(["a\t=b\nc", '"=1"', 3])).toBe(`a =b c\t'"=1"\t3\n`);
  });

  it.each(["=cmd|x", "'=already", "-dash", "a,b\nc", "+;-", "'plain", "кит"])("reads back %j", (label) => {
    const csv = formatCsvRow(["file", "start", "end", "label"]) + formatCsvRow([label, 1, 2, label]);
    expect(parseAnnotations(csv).annotations).toEqual([{ file: label, start: 1, end: 2, label }]);
  });
});
