import { cpu } from "@melisma/backend-cpu";
import { wasm } from "@melisma/backend-wasm";
import type { Backend } from "@melisma/tensor/backend";

let chosen: Backend | undefined;

/** What `{ backend }` defaults to: wasm, or cpu where WebAssembly SIMD is missing. */
export function defaultBackend(): Backend {
  try {
    chosen ??= wasm();
  } catch {
    chosen = cpu();
  }
  return chosen;
}
