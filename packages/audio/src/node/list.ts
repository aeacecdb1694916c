import { readdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import { explain } from "../errors.ts";

const AUDIO_EXTENSION =
  /\.(wav|wave|bwf|rf64|w64|aif|aiff|aifc|flac|mp3|mp2|ogg|oga|opus|m4a|m4b|mp4|aac|webm|weba|mka|caf|au|wma|amr|wv|ape|sph|ac3)$/i;

/**
 * The audio files below a folder, by extension in any case. Paths are relative to `folder`, use `/`, and are sorted
 * the same way in every locale. Links are followed; hidden files and folders (macOS's `._x.wav`) are left out.
 */
export async function listAudioFiles(folder: string): Promise<string[]> {
  const found: string[] = [];
  async function visit(prefix: string, ancestors: string[]): Promise<void> {
    const path = join(folder, prefix);
    const [real, entries] = await Promise.all([realpath(path), readdir(path, { withFileTypes: true })]).catch(
      (error) => Promise.reject(explain(error, `list ${path}`)),
    );
    if (ancestors.includes(real)) return;
    for (const entry of entries) {
      if (entry.name.startsWith(".")) continue;
      // A broken link stays in the list, so that reading it reports the loss.
      const kind = entry.isSymbolicLink() ? await stat(join(path, entry.name)).catch(() => undefined) : entry;
      if (kind?.isDirectory()) await visit(`${prefix}${entry.name}/`, [...ancestors, real]);
      else if ((kind?.isFile() ?? true) && AUDIO_EXTENSION.test(entry.name)) found.push(prefix + entry.name);
    }
  }
  await visit("", []);
  return found.sort();
}
