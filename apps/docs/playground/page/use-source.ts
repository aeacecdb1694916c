import { onScopeDispose, shallowReactive } from "vue";
import { Failure } from "../protocol.ts";
import { decodeInBrowser } from "./browser-decoding.ts";
import { type Microphone, startMicrophone } from "./microphone.ts";
import type { Player } from "./use-player.ts";
import type { Run, Task } from "./use-task.ts";

export interface SourceOptions {
  readonly task: Task;
  readonly player: Player;
  readonly minutes: number;
  readonly example: "noisySpeech" | "imitations";
  /** Drops what came of the last recording. */
  forget(): void;
  /** Gives the task's outcome. */
  process(file: File, run: Run): Promise<string>;
}

/** Where a page's recording comes from: a file, the microphone or an example. */
export interface Source {
  readonly minutes: number;
  readonly recordingSeconds: number;
  file: File | undefined;
  /** Defined while the microphone is on. `level` is from 0 to 1. */
  recording: { readonly seconds: number; readonly level: number } | undefined;
  choose(files: readonly File[]): void;
  makeExample(): void;
  toggleRecording(): Promise<void>;
  /** Processes the same recording again, if there is one. */
  repeat(): void;
}

const RECORDING_SECONDS = 120;
const METER_RANGE_DB = 60;

export function useSource({ task, player, minutes, example, forget, process }: SourceOptions): Source {
  let microphone: Microphone | undefined;
  /** Goes up whenever a recording that is under way, or waiting for permission, is no longer wanted. */
  let take = 0;

  async function handle(file: File, run: Run): Promise<string> {
    source.file = file;
    try {
      return await process(file, run);
    } catch (error) {
      if (!(error instanceof Failure && error.code === "foreign-format")) throw error;
      source.file = await decodeInBrowser(file, minutes, run);
      return process(source.file, run);
    }
  }

  function dropRecording(): void {
    take++;
    microphone?.stop();
  }

  function replace(obtain: (run: Run) => File | Promise<File>): void {
    dropRecording();
    source.file = undefined;
    player.load([]);
    forget();
    void task.start(async (run) => handle(await obtain(run), run));
  }

  async function record(opened: Microphone): Promise<Blob> {
    const started = performance.now();
    microphone = opened;
    source.recording = { seconds: 0, level: 0 };
    const timer = setInterval(() => {
      const seconds = (performance.now() - started) / 1000;
      source.recording = {
        seconds,
        level: Math.max(1 + (20 * Math.log10(opened.level())) / METER_RANGE_DB, 0),
      };
      if (seconds >= RECORDING_SECONDS) opened.stop();
    }, 100);
    const recorded = await opened.recording;
    clearInterval(timer);
    microphone = source.recording = undefined;
    return recorded;
  }

  const source: Source = shallowReactive({
    minutes,
    recordingSeconds: RECORDING_SECONDS,
    file: undefined,
    recording: undefined,
    choose(files) {
      if (files.length === 1) replace(() => files[0]);
      else task.reset(new Failure(`That is ${files.length} files. Give one at a time.`));
    },
    makeExample: () => replace((run) => run.job(example, undefined)),
    async toggleRecording() {
      if (microphone) return microphone.stop();
      const mine = ++take;
      task.reset();
      player.pause();
      try {
        const opened = await startMicrophone();
        if (mine !== take) return opened.stop();
        const recorded = await record(opened);
        if (mine !== take) return;
        if (recorded.size === 0)
          throw new Failure("Nothing was recorded. Leave the microphone on for longer.");
        replace(() => new File([recorded], "recording"));
      } catch (error) {
        if (mine === take) task.reset(error);
      }
    },
    repeat() {
      const { file } = source;
      if (file) void task.start((run) => handle(file, run));
    },
  });
  onScopeDispose(dropRecording);
  return source;
}
