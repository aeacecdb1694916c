import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { RecordingIndex } from "../src/node/recording-index.ts";
import { findTrainingData } from "../src/node.ts";

/** What is found in a folder of these files: for each recording, its label or "start label" of each annotation. */
async function found(files, paths = ["."], options = {}) {
  const root = mkdtempSync(join(tmpdir(), "melisma-data-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  const recordings = await findTrainingData(
    paths.map((path) => join(root, path)),
    { ...options, onWarning },
  );
  const entries = recordings.map(({ name, label, annotations }) => [
    relative(root, name).replaceAll("\\", "/"),
    label ?? annotations.map((each) => `${each.start} ${each.label}`),
  ]);
  return { ...Object.fromEntries(entries), ...(warnings.length > 0 && { warnings }) };
}

const RAVEN = "Selection\tView\tChannel\tBegin Time (s)\tEnd Time (s)\tSpecies";

it("takes labels from folders, whatever lies beside the clips", async () => {
  const files = { "owl/a.WAV": "", "owl/2023/b.flac": "", "noise/c.wav": "", "owl/._a.WAV": "" };
  const labels = { "owl/a.WAV": "owl", "owl/2023/b.flac": "owl", "noise/c.wav": "noise" };
  expect(
    await found({
      ...files,
      "README.txt": 'Recorded, "mostly\nat night\n',
      "owl/CONFIG.TXT": "Gain : Medium\n",
    }),
  ).toEqual(labels);
  expect(await found({ "owl/a.wav": "", "noise/c.wav": "" }, ["owl", "noise"])).toEqual({
    "owl/a.wav": "owl",
    "noise/c.wav": "noise",
  });
});

it("pairs recordings with the annotations named after them", async () => {
  expect(
    await found({
      "a.1.wav": "",
      "a.1.Table.1.selections.txt": `${RAVEN}\n1\tSpectrogram 1\t1\t3\t4\tOwl\n`,
      "site/b.wav": "",
      "labels/b_labels.txt": "5\t6\towl\n7\t8\t\n",
      "quiet.wav": "",
      "quiet.Table.1.selections.txt": `${RAVEN}\n`,
      "site/unheard.wav": "",
    }),
  ).toEqual({
    "a.1.wav": ["3 Owl"],
    "site/b.wav": ["5 Owl", "7 event"],
    "quiet.wav": [],
    warnings: [expect.stringMatching(/Left out.*unheard.wav/)],
  });
});

it("finds recordings that a table names by a path on another computer", async () => {
  const files = {
    "north/a.flac": "",
    "south/a.flac": "",
    "calls.csv": "file;time\nD:\\2023\\south\\a.wav;1,5\ngone.wav;2\n",
  };
  expect(await found(files, ["calls.csv"], { defaultLabel: "upcall" })).toEqual({
    "south/a.flac": ["1.5 upcall"],
    warnings: [expect.stringMatching(/not found \(gone.wav\)/)],
  });
  await expect(found({ ...files, "calls.csv": "file,time\na.wav,1\n" })).rejects.toThrow(
    /could be .*north.* or .*south/,
  );
});

it("takes a review's labels from wherever they were saved", async () => {
  const files = {
    "review/clips/a.wav": "",
    "review/clips/b.wav": "",
    "review/labels.csv": "clip,label\nclips/a.wav,\nclips/b.wav,\n",
    "downloads/labels (1).csv": "clip,label\nclips/a.wav,owl\nclips/b.wav,\n",
  };
  expect(await found(files, ["downloads/labels (1).csv", "review"])).toEqual({ "review/clips/a.wav": "owl" });
});

it("names a mistake in annotations instead of training without them", async () => {
  await expect(found({ "a.wav": "", "a.txt": "1\t2\towl\nx\t3\towl\n" })).rejects.toThrow(/a.txt, line 2/);
  await expect(found({ "a.wav": "", "b.wav": "" })).rejects.toThrow(/one folder for each label/);
});

it("takes neither a site's name nor a detector's own results for labels", async () => {
  const files = {
    "clips/owl/a.wav": "",
    "noise/b.wav": "",
    "north/c.wav": "",
    "north/found.csv": "file,start,end,label,score\nc.wav,1,2,owl,0.6\n",
  };
  expect(await found(files, ["clips", "noise", "north"])).toEqual({
    "clips/owl/a.wav": "owl",
    "noise/b.wav": "noise",
    warnings: [expect.stringMatching(/own results/), expect.stringMatching(/Left out.*c.wav/)],
  });
});

it("finds each of thousands of recordings that share one name, without comparing them all", () => {
  const sites = Array.from({ length: 4000 }, (_, site) => join(tmpdir(), `site${site}`));
  const paths = sites.map((site) => join(site, "audio", "day.wav"));
  const index = new RecordingIndex(paths);
  expect(sites.map((site) => index.ownerOf(join(site, "labels", "day.txt")))).toEqual(paths);
  expect(index.find("D:\\Site7\\audio\\day.flac", join(sites[0], "all.csv"))).toBe(paths[7]);
  expect(() => index.find("day.wav", join(tmpdir(), "all.csv"))).toThrow(/could be .* or .*folder too/);
});
