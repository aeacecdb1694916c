import { constant, normal } from "@melisma/layers";
import { type Backend, tensor } from "@melisma/tensor";
import { withoutStress } from "../text/symbols.ts";
import type { Tacotron2 } from "./tacotron2.ts";

/** Gives a network the weights that training starts from. */
export function initialize(
  network: Tacotron2,
  options: { readonly backend?: Backend; readonly seed?: number },
): Tacotron2 {
  const { symbols } = network.config;
  // A vowel starts as its bare form plus a direction for its stress, so rare ones such as OY0 begin well placed.
  network.embedding.weight.initializer = ([count, width], placement, random) => {
    const table = random.normal([count + 4, width], placement, 0, 0.3);
    const rows = (index: (symbol: string) => number) =>
      table.indexSelect(0, tensor(Int32Array.from(symbols, index), { backend: placement.backend }));
    const stress = rows((symbol) => count + (/\d$/.test(symbol) ? Number(symbol.at(-1)) : 3));
    return rows((symbol) => Math.max(0, symbols.lastIndexOf(withoutStress(symbol)))).add(stress, 0.5);
  };
  if (network.speakerEmbedding) network.speakerEmbedding.weight.initializer = normal(0.3);
  // The postnet's correction starts small.
  const lastGain = network.postnet.convolutions.at(-1)?.[1].weight;
  if (lastGain) lastGain.initializer = constant(0.05);
  return network.initialize(options);
}
