import { findWith, type OnnxFile, type OnnxSource, type OpenOnnxOptions, openWith } from "./file.ts";
import { locateOnWeb } from "./place.ts";

export * from "./common.ts";

/**
 * Reads a model's file, and what it takes and gives. No runtime is needed until `createSession`.
 *
 * @example
 * await using session = await (await openOnnx("model.onnx")).createSession({ runtime });
 * const { audio } = await session.run({ mel: { data, shape: [1, 80, frames] } });
 */
export function openOnnx(source: OnnxSource, options: OpenOnnxOptions = {}): Promise<OnnxFile> {
  return openWith(locateOnWeb, source, options);
}

/** Opens the first of these files that is there; undefined if none is. */
export function findOnnx(
  locations: readonly (string | URL)[],
  { signal }: Pick<OpenOnnxOptions, "signal"> = {},
): Promise<OnnxFile | undefined> {
  return findWith(locateOnWeb, locations, signal);
}
