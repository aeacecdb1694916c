import type { Epilogue, Shape, View } from "@melisma/tensor/backend";
import type { Arena } from "../arena.ts";

export const EPILOGUES = [
  "plain",
  "bias",
  "residual",
  "accumulate",
  "relu",
  "bias, leaky",
  "bias, residual, relu",
  "bias, accumulate, leaky",
] as const;
export type EpilogueName = (typeof EPILOGUES)[number];

/** A kernel's output together with its epilogue, since one that accumulates needs starting values. */
export function outputWith(
  name: EpilogueName,
  arena: Arena,
  shape: Shape,
  channels: number,
): [View, Epilogue | undefined] {
  const accumulates = name.includes("accumulate");
  const out = accumulates ? arena.inPlace(shape) : arena.output(shape);
  if (name === "plain") return [out, undefined];
  return [
    out,
    {
      bias: name.includes("bias") ? arena.input([channels]) : undefined,
      residual: accumulates ? out : name.includes("residual") ? arena.input(shape) : undefined,
      reluSlope: name.includes("relu") ? 0 : name.includes("leaky") ? 0.2 : undefined,
    },
  ];
}
