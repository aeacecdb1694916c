import { existsSync } from "node:fs";
import { resolve } from "node:path";
import {
  countEvents,
  formatEvents,
  formatTimeline,
  mostInformative,
  type RecordingEvents,
  type ReviewWindow,
  timelinePng,
} from "@melisma/detect";
import { checkReviewFolder, loadDetector, ScanJournal, writeReview } from "@melisma/detect/node";
import { type Command, Option } from "commander";
import { openInput, withProgress } from "../audio-files.ts";
import { chooseBackend } from "../backend.ts";
import { inputName } from "../errors.ts";
import { forEachInput } from "../jobs.ts";
import { integerFrom, numberFrom, withExamples } from "../options.ts";
import { writeContent } from "../outputs.ts";
import { formatDuration, printJson, tell, warn } from "../terminal.ts";
import { type OutputOptions, planDetect } from "./detect-outputs.ts";

interface Options extends OutputOptions {
  readonly threshold?: number;
  readonly reviewCount: number;
  readonly per?: "hour" | "day";
}

async function writeTimeline(
  recordings: readonly RecordingEvents[],
  { plot, counts, per }: Options,
): Promise<void> {
  if (plot === undefined && counts === undefined) return;
  const timeline = countEvents(recordings, per);
  const { undated } = timeline;
  if (undated.length > 0)
    warn(`Left out of the counts, for want of a time in its name: ${undated[0]} (${undated.length} in all).`);
  if (!timeline.dated && recordings.length > 1)
    warn("No file name holds a time, so the counts take the recordings end to end.");
  if (plot !== undefined) await writeContent(plot, timelinePng(timeline));
  if (counts !== undefined) await writeContent(counts, formatTimeline(timeline));
}

function summarise(
  recordings: readonly (RecordingEvents & { resumed?: boolean })[],
  threshold: number,
  output: string,
): void {
  const count = recordings.reduce((sum, { events }) => sum + events.length, 0);
  const seconds = recordings.reduce((sum, { durationSeconds }) => sum + durationSeconds, 0);
  const resumed = recordings.filter((recording) => recording.resumed).length;
  if (resumed > 0)
    tell(`Skipped ${resumed} of ${recordings.length} recordings, which an earlier run finished.`);
  const found = `Found ${count} event${count === 1 ? "" : "s"} in ${formatDuration(seconds)} at threshold ${threshold}`;
  tell(output === "-" ? found : `${found}; wrote ${output}`);
}

async function detect(paths: string[], options: Options): Promise<void> {
  const plan = await planDetect(paths, options);
  if (options.review !== undefined) await checkReviewFolder(options.review);
  using detector = await loadDetector(options.model, { backend: await chooseBackend(options) });
  const { format } = plan;
  const { threshold = detector.config.threshold } = options;
  const review = options.review === undefined ? 0 : options.reviewCount;
  const journal = plan.journal
    ? await ScanJournal.open(plan.journal, detector, { threshold, review })
    : undefined;
  const tableOf = (recordings: readonly RecordingEvents[]) => {
    // Raven opens the recordings from wherever it was started.
    const named = recordings.map((each) =>
      format === "raven" && each.file !== "-" ? { ...each, file: resolve(each.file) } : each,
    );
    return formatEvents(named, { format, band: detector.band });
  };

  let toReview: (ReviewWindow & { file: string })[] = [];
  const withBestOf = (file: string, windows: readonly ReviewWindow[]) =>
    mostInformative([...toReview, ...windows.map((window) => ({ ...window, file }))], review, threshold);
  const results = await forEachInput(plan.inputs, options, async ({ path: file, output }, onProgress) => {
    const scan = async () => {
      await using reader = await openInput(file);
      const onWarning = (message: string) => warn(`${inputName(file)}: ${message}`);
      const found = await detector.detect(withProgress(reader, onProgress), { threshold, review, onWarning });
      // Only windows that make the list are worth remembering.
      return { ...found, review: withBestOf(file, found.review).filter((window) => window.file === file) };
    };
    const { review: windows, ...found } = journal
      ? await journal.resume(file, scan)
      : { ...(await scan()), resumed: false };
    toReview = withBestOf(file, windows);
    if (output && !(found.resumed && existsSync(output)))
      await writeContent(output, tableOf([{ file, ...found }]));
    return { output: output ?? options.output, ...found };
  });

  const recordings = results.flatMap((result) => ("error" in result ? [] : [result]));
  if (recordings.length > 0) {
    if (plan.isOneTable) await writeContent(options.output, tableOf(recordings));
    await writeTimeline(recordings, options);
    if (!options.json && !options.quiet) summarise(recordings, threshold, options.output);
  }
  if (options.review !== undefined && toReview.length > 0) {
    const page = await writeReview(options.review, toReview, detector);
    if (!options.quiet) tell(`Open ${page} to label ${toReview.length} clips.`);
  }
  if (plan.isOneTable && (recordings.length === results.length || recordings.length === 0))
    await journal?.remove();
  if (options.json) printJson(paths.length > 1 || plan.inputs[0].inFolder ? results : results[0]);
}

export function define(command: Command): void {
  withExamples(
    command,
    "detect garden.wav -o events.csv",
    "detect deployment --model whales.safetensors -o calls.txt --format raven --plot calls.png",
    "detect deployment --model whales.safetensors -o calls.csv --review round1",
  )
    .description(
      "Find sounds in recordings of any length. A run that is stopped goes on when it is repeated.",
    )
    .argument("<in...>", "audio files, folders, or - for standard input")
    .requiredOption("-o, --output <path>", "one .csv or .txt table, a folder for a table each, or -")
    .option(
      "--model <path>",
      "from `train detector` (default: the bundled classifier of ten everyday sounds)",
    )
    .option("--threshold <p>", "the least score of an event (default: the model's)", numberFrom(0, 1))
    .addOption(
      new Option("--format <name>", "of the tables (default: csv)").choices(["csv", "raven", "audacity"]),
    )
    .option(
      "--review <folder>",
      "write the most informative windows as clips, with a page for labelling them",
    )
    .option("--review-count <clips>", "how many", integerFrom(1, 1000), 100)
    .option("--plot <file>", "draw detections per hour or day as a .png")
    .option("--counts <file>", "write those counts as a .csv")
    .addOption(
      new Option("--per <unit>", "by default hour, or day for more than a week").choices(["hour", "day"]),
    )
    .action((paths: string[]) => detect(paths, command.optsWithGlobals()));
}
