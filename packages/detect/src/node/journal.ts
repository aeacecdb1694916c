import { createHash } from "node:crypto";
import { appendFile, mkdir, open, rm, stat } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import type { Detection, SoundDetector } from "../detector.ts";

const VERSION = 1;

const digest = (...parts: (string | Uint8Array)[]) =>
  parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("base64url");

/**
 * Remembers each finished recording in a file, so that a scan that was killed goes on where it was. A result
 * counts only for the same model and settings, and a recording of the same path, size and date.
 */
export class ScanJournal {
  readonly #path: string;
  readonly #run: string;
  readonly #finished: Map<string, Detection>;

  private constructor(path: string, run: string, finished: Map<string, Detection>) {
    this.#path = path;
    this.#run = run;
    this.#finished = finished;
  }

  /** @param settings Whatever else decides the results, as JSON values. */
  static async open(path: string, detector: SoundDetector, settings: object): Promise<ScanJournal> {
    const run = digest(JSON.stringify([VERSION, settings]), await detector.encode());
    const finished = new Map<string, Detection>();
    await mkdir(dirname(path), { recursive: true });
    // Opening it to append shows at once whether results can be saved here.
    const file = await open(path, "a+");
    for await (const line of file.readLines({ start: 0 })) {
      try {
        const entry = JSON.parse(line);
        if (entry.run === run) finished.set(entry.recording, entry.detection);
      } catch {
        // A line that a kill cut short: that recording is scanned again.
      }
    }
    return new ScanJournal(path, run, finished);
  }

  /** The remembered result for a recording, or else that of `scan`, which is then remembered. */
  async resume(
    path: string,
    scan: () => Promise<Detection>,
  ): Promise<Detection & { readonly resumed: boolean }> {
    const status = await stat(path).catch(() => undefined);
    const recording = digest(JSON.stringify([resolve(path), status?.size, status?.mtimeMs]));
    const known = this.#finished.get(recording);
    if (known) return { ...known, resumed: true };
    const detection = await scan();
    // The line break comes first, to end any line that was cut short.
    if (status?.isFile())
      await appendFile(this.#path, `\n${JSON.stringify({ run: this.#run, recording, detection })}`);
    return { ...detection, resumed: false };
  }

  remove(): Promise<void> {
    return rm(this.#path, { force: true });
  }
}
