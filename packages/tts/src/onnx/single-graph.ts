import { OnnxError, type OnnxFile, type OnnxOptions, type OnnxValueInfo } from "@melisma/onnx";
import { Random } from "@melisma/tensor";
import type { AcousticModel } from "../acoustic/acoustic-model.ts";
import { checkRequest } from "../acoustic/request.ts";
import { symbolIds } from "../text/symbols.ts";
import { melOutput, transposed } from "./layouts.ts";
import { type AssumedVoice, voiceConfig } from "./voice-config.ts";

/** A graph that holds its own decoding loop, and so decides for itself when to stop. */
export async function loadSingleGraph(
  file: OnnxFile,
  options: OnnxOptions & AssumedVoice,
): Promise<AcousticModel> {
  const output = melOutput(file) as OnnxValueInfo;
  const declared = (output.shape ?? []).slice(1).filter((size) => typeof size === "number");
  const config = voiceConfig(file, options, declared.length === 1 ? declared[0] : undefined);
  const { mel, alphabet, speakers } = config;
  const bins = mel.nMels;
  const bandsLast = output.shape?.[2] === bins && output.shape[1] !== bins;
  const session = await file.createSession(options);
  const [idsInput, lengthInput] = session.inputs;
  return {
    mel,
    alphabet,
    speakers,
    controlsProsody: false,
    async generate(symbols, request = {}) {
      checkRequest(symbols, request, speakers);
      const { length } = symbols;
      const ids = {
        data: symbolIds(symbols, config.symbols),
        shape: idsInput.shape?.length === 1 ? [length] : [1, length],
      };
      const lengths = lengthInput && {
        [lengthInput.name]: { data: [length], shape: lengthInput.shape?.length === 0 ? [] : [1] },
      };
      const run = { signal: request.signal, random: new Random(request.seed ?? 0) };
      const { data, shape } = (await session.run({ [idsInput.name]: ids, ...lengths }, run))[output.name];
      if (shape.length !== 3 || !shape.slice(1).includes(bins)) {
        throw new OnnxError(
          session.name,
          `"${output.name}" is [${shape.join(", ")}], not a mel of ${bins} bands; see numMels.`,
        );
      }
      const values = data as Float32Array;
      const frames = values.length / bins;
      return {
        mel: { data: bandsLast || shape[1] !== bins ? values : transposed(values, bins), frames, bins },
        alignment: { data: new Float32Array(0), frames: 0, bins: length },
        stopReason: "gate",
      };
    },
    [Symbol.dispose]: () => session[Symbol.dispose](),
  };
}
