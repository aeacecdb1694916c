import { resample } from "@melisma/dsp";
import {
  type EchoReport,
  OmLsaEnhancer,
  SpectralSubtractionEnhancer,
  WienerEnhancer,
} from "@melisma/enhance";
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
import { inputName, UsageError } from "../errors.ts";
import { planJobs, runJobs } from "../jobs.ts";
import { loadOnnxEnhancers } from "../onnx-enhancer.ts";
import { type CommonOptions, numberFrom, withExamples } from "../options.ts";
import { tell, warn } from "../terminal.ts";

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
  readonly reference?: string;
  readonly maxDelay?: number;
  readonly model?: string;
}

function describeEcho({ delaySeconds, reductionDb }: EchoReport): string {
  return `Echo ${Math.round(1000 * (delaySeconds ?? 0))} ms late; the microphone is ${reductionDb.toFixed(1)} dB quieter while it sounds.`;
}

async function enhance(input: string, options: Options): Promise<void> {
  const { model, reference, maxDelay: maxDelaySeconds, strength: enhancementStrength } = options;
  const alsoReads = [options.noise, reference, model];
  if ([input, ...alsoReads].filter((path) => path === "-").length > 1) {
    throw new UsageError("Standard input can be read only once.");
  }
  if (maxDelaySeconds !== undefined && reference === undefined)
    throw new UsageError("--max-delay needs --reference.");
  const jobs = await planJobs(input, { ...options, writes: [".wav"], alsoReads });
  if (reference !== undefined && jobs[0].inFolder) {
    throw new UsageError(`A reference belongs to one recording, but ${input} is a folder: name one file.`);
  }
  // A frame is too little work to share among threads.
  const backend = await chooseBackend({ ...options, threads: 1 });
  using models = model === undefined ? undefined : await loadOnnxEnhancers(model, backend, options);
  const noise = options.noise === undefined ? undefined : await readInput(options.noise);
  await runJobs(jobs, options, async ({ path, output }, onProgress) => {
    await using reader = await openInput(path);
    const { sampleRate, channelCount, frames } = reader;
    const layout = { sampleRate, channelCount, frames, bits: chooseBits(options, reader) };
    const blocks = withProgress(reader, onProgress);
    if (models) return await writeWav(output, layout, (await models.at(sampleRate)).enhanceBlocks(blocks));

    using enhancer = new methods[options.method]({ sampleRate, enhancementStrength, backend });
    if (noise) enhancer.estimateNoiseProfile(await resample(noise, sampleRate, { backend }));
    if (reference === undefined) return await writeWav(output, layout, enhancer.enhanceBlocks(blocks));

    await using far = await openInput(reference);
    let echo: EchoReport = { delaySeconds: null, reductionDb: 0 };
    const onReport = (report: EchoReport) => {
      echo = report;
    };
    const cancelled = enhancer.enhanceBlocksWithReference(blocks, far, { maxDelaySeconds, onReport });
    const summary = await writeWav(output, layout, cancelled);
    if (echo.delaySeconds === null) {
      warn(
        `No echo of ${inputName(reference)} was found: if there is one, check that the two files start together, or raise --max-delay.`,
      );
    } else if (!options.quiet && !options.json) tell(describeEcho(echo));
    return { ...summary, echo };
  });
}

export function define(command: Command): void {
  withExamples(
    command,
    "enhance noisy.mp3 -o clean.wav",
    "enhance interviews -o cleaned --strength 0.5",
    "enhance talk.wav -o clean.wav --method wiener --noise room-tone.wav",
    "enhance microphone.wav -o clean.wav --reference loudspeaker.wav",
  )
    .description(
      "Remove noise and echo from speech. The result has the input's rate, length, channels and timing.",
    )
    .argument("<in>", "an audio file, a folder, or - for standard input")
    .requiredOption("-o, --output <path>", "a .wav file, a folder, or - for standard output")
    .addOption(new Option("--method <name>", "the estimator").choices(Object.keys(methods)).default("om-lsa"))
    .option(
      "--strength <x>",
      "of denoising, from 0 for none to 1 (default: 0.7, or 1 with --model)",
      numberFrom(0, 1),
    )
    .option("--noise <file>", "a second or more of the noise alone; without it, the noise is tracked")
    .option("--reference <file>", "what the loudspeaker played meanwhile; its echo is removed")
    .option("--max-delay <seconds>", "the latest echo to look for (default: 1)", numberFrom(0, 5))
    .addOption(
      new Option("--model <path>", "a streaming GTCRN .onnx file, in place of --method").conflicts([
        "method",
        "noise",
        "reference",
      ]),
    )
    .addOption(bitsOption("the input's, and at least 16"))
    .action((input: string) => enhance(input, command.optsWithGlobals()));
}
