import { resample } from "@melisma/dsp";
import { OmLsaEnhancer, SpectralSubtractionEnhancer, WienerEnhancer } from "@melisma/enhance";
import { type Command, Option } from "commander";
import {
  type BitsOption,
  bitsOption,
  chooseBits,
  openInput,
  readInput,
  withProgress,
  writeWav,
} from "../audio-files.ts";
import { chooseBackend } from "../backend.ts";
import { UsageError } from "../errors.ts";
import { planJobs, runJobs } from "../jobs.ts";
import { type CommonOptions, numberFrom, withExamples } from "../options.ts";

const methods = {
  "om-lsa": OmLsaEnhancer,
  wiener: WienerEnhancer,
  "spectral-subtraction": SpectralSubtractionEnhancer,
};

interface Options extends CommonOptions, BitsOption {
  readonly output: string;
  readonly method: keyof typeof methods;
  readonly strength?: number;
  readonly noise?: string;
}

async function enhance(input: string, options: Options): Promise<void> {
  if (input === "-" && options.noise === "-") throw new UsageError("Standard input can be read only once.");
  const jobs = await planJobs(input, { ...options, writes: [".wav"], alsoReads: [options.noise] });
  const backend = await chooseBackend(options);
  const noise = options.noise === undefined ? undefined : await readInput(options.noise);
  await runJobs(jobs, options, async ({ path, output }, onProgress) => {
    await using reader = await openInput(path);
    const { sampleRate, channelCount, frames } = reader;
    using enhancer = new methods[options.method]({
      sampleRate,
      enhancementStrength: options.strength,
      backend,
    });
    if (noise) enhancer.estimateNoiseProfile(await resample(noise, sampleRate, { backend }));
    const layout = { sampleRate, channelCount, frames, bits: chooseBits(options, reader) };
    return await writeWav(output, layout, enhancer.enhanceBlocks(withProgress(reader, onProgress)));
  });
}

export function define(command: Command): void {
  withExamples(
    command,
    "enhance noisy.mp3 -o clean.wav",
    "enhance interviews -o cleaned --strength 0.5",
    "enhance talk.wav -o clean.wav --method wiener --noise room-tone.wav",
  )
    .description("Remove noise from speech. The result has the input's rate, length, channels and timing.")
    .argument("<in>", "an audio file, a folder, or - for standard input")
    .requiredOption("-o, --output <path>", "a .wav file, a folder, or - for standard output")
    .addOption(new Option("--method <name>", "the estimator").choices(Object.keys(methods)).default("om-lsa"))
    .option("--strength <x>", "from 0, which changes nothing, to 1 (default: 0.7)", numberFrom(0, 1))
    .option("--noise <file>", "a second or more of the noise alone; without it, the noise is tracked")
    .addOption(bitsOption("the input's, and at least 16"))
    .action((input: string) => enhance(input, command.optsWithGlobals()));
}
