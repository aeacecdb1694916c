import { concatAudio } from "@melisma/audio";
import { expect, test } from "vitest";
import { Tacotron2Model } from "../src/index.ts";
import { largestDifference, toyVoice } from "./toy-speech.ts";

const tts = Tacotron2Model.fromStages(toyVoice());
const textsOf = (chunks) => [...new Set(chunks.map(({ utterance }) => utterance))].map(({ text }) => text);

async function collect(chunks) {
  const all = [];
  for await (const chunk of chunks) all.push(chunk);
  return all;
}

test("any cutting of the text gives the samples of the whole", async () => {
  const text = "Dr. Wu paid $3.50. Why?\n\nno end";
  const [whole] = (await tts.synthesize(text)).channels;
  for (const pieces of [text, [...text], ReadableStream.from(text.match(/[\s\S]{1,5}/g))]) {
    expect(largestDifference(concatAudio(await collect(tts.stream(pieces))).channels[0], whole)).toBe(0);
  }
});

test("each utterance starts and ends at zero, so that a late one cannot click", async () => {
  const chunks = await collect(tts.stream("Ah. Oh."));
  for (const utterance of new Set(chunks.map((chunk) => chunk.utterance))) {
    const [samples] = concatAudio(chunks.filter((chunk) => chunk.utterance === utterance)).channels;
    const [first, last] = [samples.findIndex(Boolean), samples.findLastIndex(Boolean)];
    expect(Math.max(...samples)).toBeGreaterThan(0.03);
    expect(Math.max(...[first, last].map((at) => Math.abs(samples[at])))).toBeLessThan(0.003);
  }
});

test("a session speaks a complete sentence without waiting for more, and the rest at the end", async () => {
  using session = tts.startStreamingSession({ voiceId: "high", speakingRate: 2 });
  session.feedText("Hel");
  session.feedText("lo.");
  const chunks = [];
  for await (const chunk of session) {
    if (chunks.push(chunk) > 1) continue;
    session.feedText(" hello world");
    session.finish();
    expect(() => session.feedText("more")).toThrow(/finished/);
  }
  expect(textsOf(chunks)).toEqual(["hello.", "hello world."]);
});

test("flush speaks half a sentence, and dispose drops the rest", async () => {
  const session = tts.startStreamingSession();
  session.feedText("well");
  session.flush();
  session.feedText("One. Two. Three");
  const chunks = [];
  for await (const chunk of session) {
    chunks.push(chunk);
    session.dispose();
  }
  expect(textsOf(chunks)).toEqual(["well."]);
});

test("a waiting session ends on dispose, and rejects on abort", async () => {
  const disposed = tts.startStreamingSession();
  disposed.feedText("never said");
  setTimeout(disposed.dispose, 5);
  expect(await collect(disposed)).toEqual([]);
  await expect(collect(tts.startStreamingSession({ signal: AbortSignal.timeout(5) }))).rejects.toThrow(
    /timeout/,
  );
});

test("a long first sentence is heard from its first clause", async () => {
  const rest = "we walked for a long time along the river and then up the hill to the town.";
  const text = `When the train did not come, ${rest}`;
  const { utterances } = await tts.prepareText(`${text} ${text}`);
  expect(utterances.map(({ text }) => text)).toEqual([
    "when the train did not come,",
    rest,
    text.toLowerCase(),
  ]);
});

test("a cold model rehearses once, unheard, while it waits", async () => {
  const voice = toyVoice();
  const cold = Tacotron2Model.fromStages(voice);
  async function* slowly() {
    await new Promise((resolve) => setTimeout(resolve, 20));
    yield "Go";
  }
  for (const calls of [2, 3])
    expect([textsOf(await collect(cold.stream(slowly()))), voice.calls]).toEqual([["go."], calls]);
});

test("reads no further than it must, and closes its source", async () => {
  let [read, closed] = [0, false];
  function* endless() {
    try {
      for (; ; read++) yield "Go on. ";
    } finally {
      closed = true;
    }
  }
  for await (const _ of tts.stream(endless())) break;
  expect(read).toBeLessThan(3);
  expect(closed).toBe(true);
});

test("passes on a source's error, and refuses bytes", async () => {
  async function* failing() {
    yield "So";
    throw new Error("the line dropped");
  }
  await expect(collect(tts.stream(failing()))).rejects.toThrow("the line dropped");
  await expect(collect(tts.stream([new Uint8Array(2)]))).rejects.toThrow(/decode bytes first/);
});
