// Ops that move values about. None writes down a size that the model did not, so free axes stay free.
import { FAR, operand, type Rules } from "./lowering.ts";

type Names =
  | "identity"
  | "reshape"
  | "regroup"
  | "permute"
  | "expand"
  | "slice"
  | "select"
  | "flip"
  | "cat"
  | "pad"
  | "gather"
  | "indexSelect"
  | "fullLike";

export const shapeRules: Rules<Names> = {
  identity: (to, [x], node) =>
    node.attributes.dtype === operand(node).dtype ? x : to.cast(x, node.attributes.dtype),
  reshape: (to, [x], { attributes }) =>
    to.node("Reshape", [x, to.integers(attributes.shape)], {
      allowzero: Number(attributes.shape.includes(0)),
    }),
  regroup(to, [x], node) {
    const { axis, count, sizes } = node.attributes;
    if (count === 0) return to.unsqueeze(x, axis);
    if (sizes.length === 0) return to.squeeze(x, axis);
    // A zero keeps the size of the axis in that place.
    const head = to.integers([...Array<number>(axis).fill(0), ...sizes]);
    if (axis + count === operand(node).shape.length) return to.node("Reshape", [x, head]);
    const tail = to.node("Shape", [x], { start: axis + count });
    return to.node("Reshape", [x, to.node("Concat", [head, tail], { axis: 0 })]);
  },
  permute: (to, [x], { attributes }) =>
    attributes.axes.length < 2 ? x : to.node("Transpose", [x], { perm: attributes.axes }),
  expand: (to, [x], { attributes }) => to.node("Expand", [x, to.integers(attributes.shape.map(Math.abs))]),
  slice: (to, [x], { attributes: { axis, start, end, step } }) => to.slice(x, axis, start, end, step),
  select: (to, [x], { attributes }) => to.select(x, attributes.axis, attributes.index),
  flip: (to, [x], { attributes }) => to.slice(x, attributes.axis, -1, -FAR, -1),
  cat: (to, parts, { attributes }) => to.node("Concat", parts, { axis: attributes.axis }),
  pad(to, [x], node) {
    const { axis, before, after, fill } = node.attributes;
    const { shape, dtype } = operand(node);
    const pads = to.integers(
      [before, after].flatMap((amount) => shape.map((_, each) => (each === axis ? amount : 0))),
    );
    if (typeof fill === "number") return to.node("Pad", [x, pads, to.scalar(fill, dtype)]);
    return to.node("Pad", [x, pads], { mode: fill === "reflect" ? "reflect" : "edge" });
  },
  gather: (to, inputs, { attributes }) => to.node("GatherElements", inputs, { axis: attributes.axis }),
  indexSelect: (to, inputs, { attributes }) => to.node("Gather", inputs, { axis: attributes.axis }),
  fullLike: (to, [x], node) =>
    to.node("Expand", [to.scalar(node.attributes.value, operand(node).dtype), to.node("Shape", [x])]),
};
