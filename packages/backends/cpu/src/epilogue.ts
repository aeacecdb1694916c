import type { Epilogue, View } from "@melisma/tensor/backend";
import { relu } from "./elementwise.ts";
import { dense } from "./memory.ts";

/** Gives the function that finishes one result and stores it at `index` of the dense `out`. */
export function resultWriter(
  out: View,
  channels: number,
  { bias, residual, reluSlope }: Epilogue = {},
): (index: number, channel: number, value: number) => void {
  const target = dense(out, out.shape);
  const biases = bias && dense(bias, [channels]);
  const residuals = residual && dense(residual, out.shape);
  return (index, channel, value) => {
    const sum = value + (biases ? biases[channel] : 0) + (residuals ? residuals[index] : 0);
    target[index] = reluSlope === undefined ? sum : relu(sum, reluSlope);
  };
}
