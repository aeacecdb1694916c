import { parseAnnotations, parseTable } from "@melisma/data";
import { describe, expect, it } from "vitest";
import { EventMerger } from "../src/events.ts";
import {
  countEvents,
  evaluateScores,
  findEvents,
  formatEvents,
  formatTimeline,
  mostInformative,
  recordingStartTime,
  timelinePng,
} from "../src/index.ts";
import { ReviewSelector } from "../src/review/select.ts";
import { suggestThreshold } from "../src/train/report.ts";

const LABELS = ["Background", "call"];

/** Feeds one call score for each half second, in windows of two seconds, three at a time. */
function feed(consumer, calls) {
  for (let first = 0; first < calls.length; first += 3) {
    const block = calls.slice(first, first + 3);
    const scores = Float32Array.from(block.flatMap((score) => [1 - score, score]));
    consumer.add({ startSeconds: first / 2, hopSeconds: 0.5, windowSeconds: 2, count: block.length, scores });
  }
  return consumer.finish((calls.length - 1) / 2 + 2.1);
}
const quiet = (count) => Array(count).fill(0);

it("finds events in kept scores at any threshold", () => {
  const scores = Float32Array.from([0, 0.9, 0, 0, 0, 0.6, 0].flatMap((score) => [1 - score, score]));
  const blocks = [{ startSeconds: 0, hopSeconds: 1, windowSeconds: 2, count: 7, scores }];
  const starts = (threshold) =>
    findEvents(blocks, { labels: LABELS, threshold, durationSeconds: 8 }).map(({ start }) => start);
  expect(starts(0.5)).toEqual([1, 5]);
  expect(starts(0.8)).toEqual([1]);
  expect(() => starts(2)).toThrow(/threshold must be from 0 to 1/);
});

describe("merging windows", () => {
  const spans = (calls) =>
    feed(new EventMerger(LABELS, 0.5), calls).map(({ start, end, score }) => [start, end, score]);

  it("never reports background", () => expect(spans(quiet(20))).toEqual([]));

  it("centres an event on its windows, bridges a dip and parts at a gap", () => {
    expect(spans([...quiet(4), 0.5, 0.25, 0.75, ...quiet(7), 1, 1, 1, 1, 1, 1, 1, ...quiet(5)])).toEqual([
      [2.5, 4.5, 0.75],
      [8, 11, 1],
    ]);
  });

  it("drops another label's glimpse of a sound, but not a brief sound on its own", () => {
    const winners = [0, 2, 1, 1, 1, 1, 2, 0, 0, 0, 0, 2, 0];
    const scores = Float32Array.from(
      winners.flatMap((winner) => [0, 1, 2].map((label) => Number(label === winner))),
    );
    const merger = new EventMerger(["noise", "bark", "sneeze"], 0.5);
    merger.add({ startSeconds: 0, hopSeconds: 0.5, windowSeconds: 2, count: winners.length, scores });
    expect(merger.finish(8).map(({ label, start }) => `${label} ${start}`)).toEqual([
      "bark 1.75",
      "sneeze 5.5",
    ]);
  });

  it("reaches both ends of the recording, and events never overlap", () => {
    expect(spans([1, 1, 1, 1, 1, 1])).toEqual([[0, 4.6, 1]]);
    expect(spans([1, 0, 0, 1, 0])).toEqual([
      [0, 2, 1],
      [2, 3.5, 1],
    ]);
  });
});

describe("choosing windows for review", () => {
  it("takes one window from the middle of each peak", () => {
    const chosen = feed(new ReviewSelector(LABELS, 2, 0.5), [
      ...quiet(9),
      0.6,
      0.55,
      0.5,
      ...quiet(20),
      0.25,
      ...quiet(9),
    ]);
    expect(chosen.map(({ start, end, label }) => [start, end, label])).toEqual([
      [5, 7, "call"],
      [16, 18, "call"],
    ]);
  });

  it("mixes doubtful windows with confident ones, and can choose in stages", () => {
    const windows = Array.from({ length: 1000 }, (_, i) => ({
      start: i,
      end: i + 1,
      label: "call",
      score: i / 1000,
    }));
    const chosen = mostInformative(windows, 30, 0.5);
    expect(chosen).toHaveLength(30);
    expect(chosen.filter(({ score }) => Math.abs(score - 0.5) < 0.015).length).toBeGreaterThanOrEqual(20);
    expect(chosen.filter(({ score }) => score > 0.7).length).toBeGreaterThan(2);
    const halves = [windows.slice(0, 700), windows.slice(700)].flatMap((half) =>
      mostInformative(half, 30, 0.5),
    );
    expect(mostInformative(halves, 30, 0.5)).toEqual(chosen);
  });
});

describe("tables of events", () => {
  const event = (start, label = "call") => ({ start, end: start + 2, label, score: 0.912345 });
  const recordings = [
    { file: "=a.wav", durationSeconds: 60, events: [event(10, "@x\ty")] },
    { file: "quiet.wav", durationSeconds: 30, events: [] },
    { file: "b, c.wav", durationSeconds: 60, events: [event(5.5)] },
  ];

  it("writes CSV in which names stay text", () => {
    expect(formatEvents(recordings)).toBe(
      `file,start,end,label,score\n'=a.wav,10,12,"'@x\ty",0.9123\n"b, c.wav",5.5,7.5,call,0.9123\n`,
    );
  });

  it("lets Raven's times run on through the files", () => {
    const text = formatEvents(recordings, { format: "raven", band: [50, 400] });
    const { columns, rows } = parseTable(text);
    expect(Object.fromEntries(columns.map((column, index) => [column, rows[1].cells[index]]))).toMatchObject({
      Selection: "2",
      "Begin Time (s)": "95.5",
      "End Time (s)": "97.5",
      "Begin Path": "b, c.wav",
      "File Offset (s)": "5.5",
    });
    expect(parseAnnotations(text).annotations).toEqual([
      { file: "=a.wav", start: 10, end: 12, label: "@x y", lowHz: 50, highHz: 400 },
      { file: "b, c.wav", start: 5.5, end: 7.5, label: "call", lowHz: 50, highHz: 400 },
    ]);
  });

  it("writes Audacity labels for one recording only", () => {
    expect(formatEvents(recordings.slice(2), { format: "audacity" })).toBe("5.5\t7.5\tcall\n");
    expect(() => formatEvents(recordings, { format: "audacity" })).toThrow(/one recording/);
  });

  it("counts by the recorder's clock, and tells silence from no recording", () => {
    const timeline = countEvents([
      { file: "x/20240301_233000.WAV", durationSeconds: 3600, events: [event(10), event(20), event(1900)] },
      { file: "x/20240302_050000.WAV", durationSeconds: 600, events: [] },
      recordings[2],
    ]);
    expect(timeline.undated).toEqual(["b, c.wav"]);
    expect(formatTimeline(timeline)).toBe(
      "hour,recorded_seconds,call\n2024-03-01 23:00,1800,2\n2024-03-02 00:00,1800,1\n2024-03-02 05:00,600,0\n",
    );
    expect(Buffer.from(timelinePng(timeline)).toString("latin1", 1, 4)).toBe("PNG");
  });

  it("lays undated recordings end to end, and counts a long span by day", () => {
    const week = { file: "a.wav", durationSeconds: 7 * 86_400, events: [] };
    const lines = formatTimeline(countEvents([week, recordings[2]])).split("\n");
    expect([lines[0], lines[7], lines[8]]).toEqual([
      "day,recorded_seconds,call",
      "day 7,86400,0",
      "day 8,60,1",
    ]);
  });
});

it.each([
  ["20130623_080005.WAV", "08:00:05.000"],
  ["24F319055FDF2F5B_20130623_080005T.WAV", "08:00:05.000"],
  ["S4A01234_0+1_20130623$080005.wav", "08:00:05.000"],
  ["audio_20130623T080005.116Z.flac", "08:00:05.116"],
  ["67674121.130623080005.wav", "08:00:05.000"],
  ["C:\\2020-01-01_000000\\site 2013-06-23_08-00-05.wav", "08:00:05.000"],
  ["SOCAL34M_130623_080005.x.wav", "08:00:05.000"],
  ["51C6AB05.WAV", "08:00:05.000"],
  ["20130231_080005.wav", undefined],
  ["20130623_250005.wav", undefined],
  ["20130623_080005/take1.wav", undefined],
  ["1234567890.wav", undefined],
])("reads the time in %s", (name, time) => {
  expect(recordingStartTime(name)?.toISOString()).toBe(time && `2013-06-23T${time}Z`);
});

describe("evaluation", () => {
  const scored = (pairs) => pairs.map(([label, score]) => ({ label, scores: [1 - score, score] }));

  it("gives AUC, average precision and the confusion matrix", () => {
    const clips = scored([
      [0, 0.1],
      [0, 0.6],
      [1, 0.35],
      [1, 0.8],
    ]);
    expect(evaluateScores(clips, LABELS, 0.7)).toMatchObject({
      auc: 0.75,
      averagePrecision: (1 + 2 / 3) / 2,
      accuracy: 0.5,
      events: [{ label: "call", count: 2, precision: 1, recall: 0.5 }],
      confusion: [
        [1, 1],
        [1, 1],
      ],
    });
  });

  it("counts ties as half, and gives no AUC for one label", () => {
    expect(evaluateScores(scored([0, 1, 1].map((label) => [label, 0.5])), LABELS, 0.5).auc).toBe(0.5);
    expect(evaluateScores(scored([[1, 0.5]]), LABELS, 0.5).auc).toBeUndefined();
  });

  it("suggests a threshold between the labels", () => {
    const clips = scored([0.2, 0.5, 0.9, 0.99].map((score) => [score > 0.6 ? 1 : 0, score]));
    expect(suggestThreshold(clips, LABELS)).toBe(0.75);
  });
});
