import type { Backend } from "@melisma/tensor";
import { type BackendName, Failure } from "../protocol.ts";

export interface Availability {
  /** Why the back end cannot be used here. */
  readonly obstacle?: string;
  /** What it runs on. */
  readonly detail?: string;
  /** Whether it is a GPU that the processor imitates. */
  readonly isSoftware?: boolean;
}

export async function openBackend(name: BackendName): Promise<Backend> {
  if (name === "cpu") return (await import("@melisma/backend-cpu")).cpu();
  if (name === "wasm") return (await import("@melisma/backend-wasm")).wasm();
  if (name === "webgpu") return (await import("@melisma/backend-webgpu")).webgpu();
  const backend = await (await import("@melisma/backend-wasm/threads")).wasmThreads();
  if (backend.threads === 1)
    throw new Failure("The browser refused to start threads. Choose another back end.");
  return backend;
}

async function probeWasm(): Promise<Availability> {
  const { wasm } = await import("@melisma/backend-wasm");
  try {
    wasm();
    return { detail: "WebAssembly SIMD on one thread" };
  } catch {
    return { obstacle: "This browser has no WebAssembly SIMD, or does not allow it here." };
  }
}

function probeThreads(): Availability {
  if (!crossOriginIsolated) {
    return { obstacle: "This site is served without the cross-origin isolation that shared memory needs." };
  }
  if (navigator.hardwareConcurrency < 2) return { obstacle: "The browser reports only one processor." };
  return { detail: "WebAssembly SIMD on a thread for each processor, up to 8" };
}

async function probeGpu(): Promise<Availability> {
  if (!isSecureContext) return { obstacle: "WebGPU needs a page that is served over HTTPS." };
  if (!("gpu" in navigator)) return { obstacle: "This browser has no WebGPU." };
  const adapter = await navigator.gpu
    .requestAdapter({ powerPreference: "high-performance" })
    .catch(() => null);
  if (!adapter) return { obstacle: "The browser found no graphics adapter, or has WebGPU turned off." };
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const detail = description || `${vendor} ${architecture}`.trim() || "An unnamed adapter";
  return { detail, isSoftware: isFallbackAdapter || /swiftshader|llvmpipe|basic render/i.test(detail) };
}

/** Starts no threads and claims no device. */
export async function probeBackends(): Promise<Record<BackendName, Availability>> {
  const [wasm, webgpu] = await Promise.all([probeWasm(), probeGpu()]);
  return {
    wasm,
    "wasm-threads": wasm.obstacle ? wasm : probeThreads(),
    webgpu,
    cpu: { detail: "Plain JavaScript, which is slow" },
  };
}
