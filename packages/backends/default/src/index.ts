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

/** For work that reads its results at once, block by block: `backend` if it can do that, and else the default. */
export function hostBackend(backend?: Backend): Backend {
  return backend?.hostArray ? backend : defaultBackend();
}
