import { expect, it } from "vitest";
import { NotAnnotationsError, parseAnnotations } from "../src/index.ts";

const tabbed = (...lines) => `${lines.map((line) => line.replaceAll("|", "\t")).join("\r\n")}\r\n`;
const RAVEN = "Selection|View|Channel|Begin Time (s)|End Time (s)|Low Freq (Hz)|High Freq (Hz)";
const read = (content, options?) => parseAnnotations(content, options).annotations;

it("counts a Raven selection once, however many views show it", () => {
  const table = tabbed(
    `${RAVEN}|Annotation|Species|Notes`,
    "1|Waveform 1|1|1.5|2.5|50|300",
    "1|Spectrogram 1|1|1.5|2.5|50|300||NARW|faint",
    "2|Spectrogram 1|1|4|5|60|200||HUWH",
  );
  expect(parseAnnotations(table)).toEqual({
    format: "raven",
    warnings: [],
    annotations: [
      { start: 1.5, end: 2.5, label: "NARW", lowHz: 50, highHz: 300 },
      { start: 4, end: 5, label: "HUWH", lowHz: 60, highHz: 200 },
    ],
  });
  expect(read(table, { labelColumn: "notes" })[0].label).toBe("faint");
  expect(read(tabbed(`${RAVEN}|Species|`))).toEqual([]);
});

it("takes times within each file from a Raven table over several", () => {
  const rows = ["1|S|1|10|12|0|9|C:\\a.wav|10", "2|S|1|65|66|0|9|C:\\b.wav|5"];
  expect(read(tabbed(`${RAVEN}|Begin Path|File Offset (s)`, ...rows))[1]).toMatchObject({
    file: "C:\\b.wav",
    start: 5,
    end: 6,
    label: "",
  });
  expect(() => read(tabbed(`${RAVEN}|Begin Path|Peak`, ...rows))).toThrow(/File Offset/);
});

it("reads Audacity's regions, points and frequency lines, with either decimal mark", () => {
  const labels = tabbed("0.5|1.25|up call", "\\|40.5|-1.000000", "3.000|3.000|", "4|5|7");
  for (const text of [labels, labels.replaceAll(".", ",")]) {
    expect(parseAnnotations(text)).toMatchObject({ format: "audacity" });
    expect(read(text)).toEqual([
      { start: 0.5, end: 1.25, label: "up call", lowHz: 40.5 },
      { start: 3, end: 3, label: "" },
      { start: 4, end: 5, label: "7" },
    ]);
  }
  expect(read("")).toEqual([]);
});

it.each([
  ["start;end;label\n1128,5;1.130,25;a\n", 1128.5, 1130.25],
  ["start;end;label\n1,234;2,345;a\n", 1.234, 2.345],
  ['start,end,label\n999.5,"1,234",a\n', 999.5, 1234],
  ["Start (ms),Duration (s),Class\n1500,2,a\n", 1.5, 3.5],
  ["start_time,end_time,species\n1:02.5,1:00:03,a\n", 62.5, 3603],
  ["call_time,whale\n7.25,a\n", 7.25, 7.25],
])("reads the times of %j", (text, start, end) => expect(read(text)).toEqual([{ start, end, label: "a" }]));

it.each([
  ["start,end\n1,2\nsoon,3\n", /line 3: start "soon" is not a number/],
  ["start,end\n5,2\n", /line 2: 5 to 2 s/],
  ['start,end\n"1,234","1,240"\n', /thousands or decimals/],
  ["start,end\n1,5,2,5\n", /more cells than the header/],
  ["start,end,who,what\n1,2,me,owl\n", /"who" or "what"/],
  ["name,age\nx,3\n", NotAnnotationsError],
])("refuses %j", (text, error) => expect(() => read(text)).toThrow(error));

it("refuses a time that is too large to be a number", () => {
  expect(() => read(`start,end\n1,${"9".repeat(400)}`)).toThrow(/line 2: end "9+" is too large/);
});

it("refuses short rows under a vast header, whose empty cells would fill the memory", () => {
  const table = `start,end${",x".repeat(5000)}\n${"1,2\n".repeat(5000)}`;
  expect(() => read(table)).toThrow(/far shorter than the header's 5002 columns/);
});
