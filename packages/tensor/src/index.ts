export type { Backend, DType, Shape, TypedArray } from "./backend.ts";
