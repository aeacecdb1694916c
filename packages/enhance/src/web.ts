export { createEnhancerNode, type EnhancerNode, type EnhancerNodeOptions } from "./live/enhancer-node.ts";
