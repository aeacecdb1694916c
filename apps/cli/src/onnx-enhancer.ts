import type { AudioEnhancer } from "@melisma/enhance";
import type { Backend } from "@melisma/tensor";
import { onnxOptions } from "./onnx-runtime.ts";
import type { CommonOptions } from "./options.ts";

export interface OnnxEnhancers extends Disposable {
  /** It stays open for the next file of that rate. */
  at(sampleRate: number): Promise<AudioEnhancer>;
}

const MODEL_RATE = 16_000;

/** Loads the model at once, so that a bad one fails the command rather than each of its inputs. */
export async function loadOnnxEnhancers(
  model: string,
  backend: Backend,
  options: CommonOptions & { readonly strength?: number },
): Promise<OnnxEnhancers> {
  const { OnnxEnhancer } = await import("@melisma/enhance/onnx");
  const settings = { ...(await onnxOptions(options)), backend, enhancementStrength: options.strength };
  let current = await OnnxEnhancer.load(model, { ...settings, sampleRate: MODEL_RATE });
  return {
    async at(sampleRate) {
      if (sampleRate === current.sampleRate) return current;
      const next = await OnnxEnhancer.load(model, { ...settings, sampleRate });
      current[Symbol.dispose]();
      current = next;
      return current;
    },
    [Symbol.dispose]: () => current[Symbol.dispose](),
  };
}
