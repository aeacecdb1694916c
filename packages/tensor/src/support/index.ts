// What the packages above share. It brings no tensors into a bundle.
export { checkCount, checkRange } from "./checks.ts";
export { takeTurn } from "./turns.ts";
