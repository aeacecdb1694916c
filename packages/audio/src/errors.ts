/**
 * - `empty`: no bytes at all
 * - `not-audio`: the leading bytes belong to no audio format
 * - `damaged`: a known format whose content makes no sense
 * - `unsupported`: audio in a format or codec for which there is no decoder here
 * - `invalid`: a bad argument
 * - `io`: the file system or the stream failed
 */
export type AudioErrorCode = "empty" | "not-audio" | "damaged" | "unsupported" | "invalid" | "io";

/** What this package throws. The message is one sentence, fit to show to a user. */
export class AudioError extends Error {
  override readonly name = "AudioError";
  readonly code: AudioErrorCode;

  constructor(code: AudioErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function damaged(cause: string): AudioError {
  return new AudioError("damaged", `${cause}; copy or export it again`);
}

/** Valid audio that needs another decoder. Carries what it takes to hand the input to ffmpeg. */
export class ForeignFormat extends Error {
  /** The container, as `AudioReader.format` reports it. */
  readonly format: string;
  /** ffmpeg's name for the container. */
  readonly demuxer: string;

  constructor(description: string, format: string, demuxer: string = format) {
    super(description);
    this.format = format;
    this.demuxer = demuxer;
  }
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder; check the path",
  ENOTDIR: "a part of the path is a file, not a folder; check the path",
  EEXIST: "a part of the path is a file, not a folder; check the path",
  EISDIR: "it is a folder; name a file",
  EACCES: "permission is denied; check its owner and mode",
  EPERM: "permission is denied; check its owner and mode",
  EROFS: "the disk is read-only; choose another place",
  ENOSPC: "the disk is full; free some space",
  EDQUOT: "the disk quota is used up; free some space",
  ENAMETOOLONG: "the name is too long; shorten it",
  ELOOP: "its symbolic links form a loop; name the file itself",
  EPIPE: "the program at the other end closed the pipe",
};

/** Restates any failure as "Cannot read x.wav: cause; remedy." */
export function explain(error: unknown, action: string): AudioError {
  const sentence = (cause: string) => `Cannot ${action}: ${cause.replace(/\.$/, "")}.`;
  if (error instanceof AudioError)
    return new AudioError(error.code, sentence(error.message), { cause: error });
  if (error instanceof ForeignFormat) {
    const remedy = "install ffmpeg or convert it to WAV (ffmpeg -i INPUT output.wav)";
    return new AudioError("unsupported", sentence(`it is ${error.message}, which needs ffmpeg; ${remedy}`));
  }
  const known = SYSTEM_CAUSES[String((error as { code?: unknown } | undefined)?.code)];
  return new AudioError("io", sentence(known ?? messageOf(error)), { cause: error });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
