import { readFile } from "node:fs/promises";
import { join, parse } from "node:path";
import { encodeWav } from "@melisma/audio";
import { openAudio, writeFileAtomically } from "@melisma/audio/node";
import { parseClipLabels } from "@melisma/data";
import type { SoundDetector } from "../detector.ts";
import { cutClips } from "../review/clips.ts";
import { blankLabelTable, type ReviewClip, reviewPage } from "../review/page.ts";
import type { ReviewWindow } from "../review/select.ts";

/** Throws if writing a review there would replace labels that someone gave. Call it before a long scan. */
export async function checkReviewFolder(folder: string): Promise<void> {
  const name = join(folder, "labels.csv");
  const bytes = await readFile(name).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ENOENT") throw error;
  });
  if (bytes && !parseClipLabels(bytes, { name })?.clips.every(({ label }) => label === "")) {
    throw new Error(`${name} holds labels, which are never overwritten; give each review a new folder.`);
  }
}

/**
 * Writes windows as `clips/*.wav`, with `index.html` for labelling them and a `labels.csv` still to be filled in.
 * @returns The path of the page.
 */
export async function writeReview(
  folder: string,
  windows: readonly (ReviewWindow & { readonly file: string })[],
  detector: SoundDetector,
  { signal }: { readonly signal?: AbortSignal } = {},
): Promise<string> {
  await checkReviewFolder(folder);
  const clips: ReviewClip[] = [];
  const taken = new Set<string>();
  for (const recording of new Set(windows.map(({ file }) => file))) {
    const own = windows.filter(({ file }) => file === recording);
    for (const [index, audio] of (await cutClips(await openAudio(recording, { signal }), own)).entries()) {
      const stem = `${parse(recording)
        .name.replace(/[^\w-]+/g, "_")
        .slice(0, 80)}_${own[index].start.toFixed(2)}s`;
      let path = `clips/${stem}.wav`;
      for (let copy = 2; taken.has(path.toLowerCase()); copy++) path = `clips/${stem}_${copy}.wav`;
      taken.add(path.toLowerCase());
      // Floats, as a hydrophone's faint signal would not survive 16 bits.
      await writeFileAtomically(join(folder, path), encodeWav(audio, { bits: "32f" }));
      clips.push({ ...own[index], path, recording, audio });
    }
  }
  // Likeliest first: a reviewer who stops early has then seen the detections.
  clips.sort((a, b) => b.score - a.score);
  const page = join(folder, "index.html");
  await writeFileAtomically(page, await reviewPage(clips, detector.config, { signal }));
  await writeFileAtomically(join(folder, "labels.csv"), blankLabelTable(clips));
  return page;
}
