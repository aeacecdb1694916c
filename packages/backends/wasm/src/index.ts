import { driveKernels } from "@melisma/backend-kernels";
import type { Backend } from "@melisma/tensor/backend";
import { decodeBase64 } from "./base64.ts";
import { KERNELS_BASE64 } from "./generated/single.ts";
import { INITIAL_PAGES, type KernelExports, WasmHost } from "./host.ts";

let backend: Backend | undefined;

function compile(): WebAssembly.Module {
  try {
    return new WebAssembly.Module(decodeBase64(KERNELS_BASE64));
  } catch (cause) {
    throw new Error(
      "WebAssembly SIMD is missing here, or the page's Content Security Policy lacks 'wasm-unsafe-eval'; " +
        "use the cpu back end.",
      { cause },
    );
  }
}

/**
 * The kernels as WebAssembly SIMD, on the calling thread. The code is embedded, so nothing is fetched. Every call
 * gives the same object.
 */
export function wasm(): Backend {
  if (backend === undefined) {
    const module = compile();
    const memory = new WebAssembly.Memory({ initial: INITIAL_PAGES });
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    backend = driveKernels(new WasmHost(exports as unknown as KernelExports, memory, 1));
  }
  return backend;
}
