// On x86 processors ONNX Runtime has direct kernels for 2-D convolutions only, and unrolls 1-D ones into a large
// matrix first. The same convolution on an image one pixel high is faster.
import { attributeOf, type Rewrite } from "./proto/rewrite.ts";
import { ATTRIBUTE, ELEMENT_TYPES, GRAPH, NODE, TENSOR } from "./proto/schema.ts";

/** The first in which `Squeeze` takes its axes as an input. */
const LEAST_OPSET = 13;
/** With fewer, or with one tap, changing the layout costs more than it saves. */
const LEAST_CHANNELS = 32;

export function makeConvolutionsPlanar(rewrite: Rewrite): void {
  const { graph, nodes, opset } = rewrite.outline;
  if (opset < LEAST_OPSET) return;
  const weights = graph
    .messages(GRAPH.initializer)
    .filter((each) => each.number(TENSOR.dataType) === ELEMENT_TYPES.float32);
  const shapes = new Map(weights.map((each) => [each.string(TENSOR.name), each.integers(TENSOR.dims)]));
  for (const node of nodes) {
    if (node.string(NODE.opType) !== "Conv" || node.string(NODE.domain) || attributeOf(node, "auto_pad"))
      continue;
    const [x, weight, bias = ""] = node.strings(NODE.input);
    const shape = shapes.get(weight);
    if (shape?.length !== 3 || shape[1] < LEAST_CHANNELS || shape[2] === 1) continue;
    const listed = (name: string): number[] => attributeOf(node, name)?.integers(ATTRIBUTE.ints) ?? [];
    const [before = 0, after = 0] = listed("pads");
    const height = rewrite.integers([2]);
    const operands = [x, weight].map((operand) => rewrite.node("Unsqueeze", [operand, height]));
    const convolved = rewrite.node("Conv", [...operands, bias], {
      kernel_shape: [1, shape[2]],
      strides: [1, listed("strides")[0] ?? 1],
      dilations: [1, listed("dilations")[0] ?? 1],
      pads: [0, before, 0, after],
      group: attributeOf(node, "group")?.number(ATTRIBUTE.int) ?? 1,
    });
    rewrite.replace(node, rewrite.node("Squeeze", [convolved, height]));
  }
}
