import { type Tensor, tensor } from "@melisma/tensor";
import type { AudioGenNetwork } from "../network.ts";
import type { Batch } from "./batches.ts";

/** The mean cross-entropy of a batch's tokens, in nats. Call it within a scope. */
export function batchLoss({ textEncoder, languageModel }: AudioGenNetwork, batch: Batch): Tensor {
  const { backend, streams } = languageModel;
  const { rows, inputs, targets, texts, firstPosition } = batch;
  const length = Math.max(1, ...texts.map((text) => text.length));
  const ids = new Int32Array(rows * length);
  const present = new Float32Array(rows * length);
  for (const [row, text] of texts.entries()) {
    ids.set(text, row * length);
    present.fill(1, row * length, row * length + text.length);
  }
  const mask = tensor(present, { backend, shape: [rows, length] });
  const states = textEncoder.forward(tensor(ids, { backend, shape: [rows, length] }), mask);
  const tokens = tensor(inputs, { backend, shape: [rows, streams, inputs.length / rows / streams] });
  const logits = languageModel.forward(tokens, states, mask, firstPosition).flatten(0, 2);

  // Unlike crossEntropy, this masks the few picked terms rather than all logits.
  const column = { backend, shape: [targets.length, 1] };
  const counted = Float32Array.from(targets, (target) => (target < 0 ? 0 : 1));
  const labels = targets.map((target) => Math.max(0, target));
  const picked = logits.logSoftmax().gather(1, tensor(labels, column));
  return picked
    .mul(tensor(counted, column))
    .sum()
    .div(-counted.reduce((sum, one) => sum + one));
}
