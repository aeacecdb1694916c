import type { WeightFile } from "@melisma/tensor/files";

/** A model's files, on a disk or behind an address. Names may have `/` in them. */
export interface Folder {
  /** What error messages call it. */
  readonly name: string;
  /** Undefined if there is no such file. */
  text(name: string): Promise<string | undefined>;
  /** A weight file, or the shards that a `*.index.json` lists. Undefined if there is no such file. */
  weights(name: string): Promise<WeightFile | undefined>;
}

/** What a path or an address leads to. `file` is the name within `folder`, unless it is the folder itself. */
export interface Place {
  readonly folder: Folder;
  readonly file?: string;
}
