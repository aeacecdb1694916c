import { type Lowering, operand, type Rules } from "./lowering.ts";

/** The DFT along the last axis but one of [..., length, 1 or 2], as real and imaginary parts [..., bins]. */
function dft(to: Lowering, x: string, rank: number, settings: Record<string, number>): string[] {
  // The op wants a batch axis ahead of the one that it transforms.
  const transformed = to.squeeze(to.node("DFT", [to.unsqueeze(x, 0)], { axis: rank, ...settings }), 0);
  return [0, 1].map((part) => to.select(transformed, rank, part));
}

export const spectralRules: Rules<"frames" | "overlapAdd" | "rfft" | "irfft"> = {
  frames(to, [x], node) {
    const { length, hop } = node.attributes;
    const limit = to.node("Sub", [to.size(x, -1), to.integers(length - 1)]);
    const starts = to.node("Range", [to.integers(0), limit, to.integers(hop)]);
    const offsets = to.node("Range", [to.integers(0), to.integers(length), to.integers(1)]);
    const axis = operand(node).shape.length - 1;
    return to.node("Gather", [x, to.node("Add", [to.unsqueeze(starts, 1), offsets])], { axis });
  },
  overlapAdd(to, [x], node) {
    const { hop } = node.attributes;
    const { shape } = operand(node);
    const length = shape[shape.length - 1];
    const rank = shape.length;
    // Cut into hops, the frames are a few signals that are each delayed by one hop more.
    const parts = Math.ceil(length / hop);
    const padding = (axis: number, before: number, after: number) =>
      to.integers([before, after].flatMap((amount) => shape.map((_, each) => (each === axis ? amount : 0))));
    const whole = to.node("Pad", [x, padding(rank - 1, 0, parts * hop - length)]);
    const delayed = Array.from({ length: parts }, (_, part) =>
      to.node("Pad", [
        to.slice(whole, -1, part * hop, (part + 1) * hop),
        padding(rank - 2, part, parts - 1 - part),
      ]),
    );
    const signal = to.node("Reshape", [
      to.node("Sum", delayed),
      to.integers([...Array<number>(rank - 2).fill(0), -1]),
    ]);
    return parts * hop === length ? signal : to.slice(signal, -1, 0, length - parts * hop);
  },
  rfft: (to, [x], node) => dft(to, to.unsqueeze(x, -1), operand(node).shape.length, { onesided: 1 }),
  irfft(to, parts, node) {
    // The inverse takes the whole spectrum, whose upper half mirrors the lower.
    const mirrored = Math.ceil(node.attributes.length / 2) - 1;
    const whole = parts.map((part, imaginary) => {
      const upper = to.affine(to.slice(part, -1, mirrored, 0, -1), imaginary ? -1 : 1);
      return to.unsqueeze(to.node("Concat", [part, upper], { axis: -1 }), -1);
    });
    return dft(to, to.node("Concat", whole, { axis: -1 }), operand(node).shape.length, { inverse: 1 })[0];
  },
};
