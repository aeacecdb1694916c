import type { OnnxFile, OnnxOptions } from "@melisma/onnx";
import type { TextEncoder } from "../stages.ts";

export async function loadTextEncoder(file: OnnxFile, options: OnnxOptions): Promise<TextEncoder> {
  file.recognize({
    t5: {
      description: "a text encoder (input_ids and attention_mask to last_hidden_state)",
      matches: () => file.has(["input_ids", "attention_mask?"], ["last_hidden_state"]),
    },
  });
  const session = await file.createSession(options);
  return {
    async encode(ids) {
      const shape = [1, ids.length];
      const { last_hidden_state: states } = await session.run({
        input_ids: { data: ids, shape },
        attention_mask: { data: ids.map(() => 1), shape },
      });
      return { data: states.data as Float32Array, tokens: ids.length, size: states.shape[2] };
    },
    [Symbol.dispose]: () => session[Symbol.dispose](),
  };
}
