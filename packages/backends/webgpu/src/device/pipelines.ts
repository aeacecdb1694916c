import { PARAMETER_BYTES } from "./batch.ts";
import type { DeviceBuffer } from "./buffers.ts";

const COMPUTE_STAGE = 4;
const MAX_BIND_GROUPS = 8192;

export interface Pipeline {
  readonly handle: GPUComputePipeline;
  readonly layout: GPUBindGroupLayout;
  /** Pipelines with the same signature share layouts and bind groups. */
  readonly signature: string;
}

/** Caches pipelines and bind groups. Binding 0 is the parameters; the writable buffers follow, then the rest. */
export class Pipelines {
  readonly #device: GPUDevice;
  readonly #parameters: GPUBuffer;
  readonly #counters: { pipelines: number };
  readonly #pipelines = new Map<string, Pipeline>();
  readonly #layouts = new Map<string, GPUBindGroupLayout>();
  readonly #bindGroups = new Map<string, GPUBindGroup>();

  constructor(device: GPUDevice, parameters: GPUBuffer, counters: { pipelines: number }) {
    this.#device = device;
    this.#parameters = parameters;
    this.#counters = counters;
  }

  pipeline(key: string, buffers: number, writable: number, source: () => string): Pipeline {
    const known = this.#pipelines.get(key);
    if (known) return known;
    const signature = `${writable}/${buffers}`;
    const layout = this.#layouts.get(signature) ?? this.#createLayout(buffers, writable);
    this.#layouts.set(signature, layout);
    const handle = this.#device.createComputePipeline({
      label: key,
      layout: this.#device.createPipelineLayout({ bindGroupLayouts: [layout] }),
      compute: {
        module: this.#device.createShaderModule({ label: key, code: source() }),
        entryPoint: "main",
      },
    });
    const pipeline = { handle, layout, signature };
    this.#pipelines.set(key, pipeline);
    this.#counters.pipelines++;
    return pipeline;
  }

  bindGroup({ layout, signature }: Pipeline, buffers: readonly DeviceBuffer[]): GPUBindGroup {
    let key = signature;
    for (const { id } of buffers) key += ` ${id}`;
    const known = this.#bindGroups.get(key);
    if (known) return known;
    const resources = [
      { buffer: this.#parameters, size: PARAMETER_BYTES },
      ...buffers.map(({ handle }) => ({ buffer: handle })),
    ];
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    const group = this.#device.createBindGroup({ layout, entries });
    if (this.#bindGroups.size === MAX_BIND_GROUPS) this.#bindGroups.clear();
    this.#bindGroups.set(key, group);
    return group;
  }

  #createLayout(buffers: number, writable: number): GPUBindGroupLayout {
    const kinds: GPUBufferBindingLayout[] = [{ type: "uniform", hasDynamicOffset: true }];
    for (let i = 0; i < buffers; i++) kinds.push({ type: i < writable ? "storage" : "read-only-storage" });
    return this.#device.createBindGroupLayout({
      entries: kinds.map((buffer, binding) => ({ binding, visibility: COMPUTE_STAGE, buffer })),
    });
  }
}
