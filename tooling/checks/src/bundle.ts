import { gzipSync } from "node:zlib";
import { type BuildFailure, build } from "esbuild";

export interface Bundle {
  /** What a bundler could not take, such as a `node:` module. */
  readonly problems: string[];
  readonly gzippedBytes: number;
  /** The files that gave the bundle any bytes. */
  readonly files: string[];
}

/** Bundles all exports of a package for browsers, as an application in `folder` would. */
export async function bundleForBrowser(
  name: string,
  folder: string,
  conditions: string[] = [],
): Promise<Bundle> {
  try {
    const { outputFiles, metafile } = await build({
      stdin: { contents: `export * from "${name}";`, resolveDir: folder },
      platform: "browser",
      format: "esm",
      target: "es2022",
      conditions,
      bundle: true,
      minify: true,
      metafile: true,
      write: false,
      logLevel: "silent",
    });
    const inputs = Object.values(metafile.outputs).flatMap((output) => Object.entries(output.inputs));
    const files = inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([file]) => file);
    return { problems: [], gzippedBytes: gzipSync(outputFiles[0].contents).length, files };
  } catch (error) {
    const { errors } = error as BuildFailure;
    if (!errors) throw error;
    const problems = errors.map(({ text, location }) => `${name} in a browser: ${text} (${location?.file}).`);
    return { problems, gzippedBytes: 0, files: [] };
  }
}
