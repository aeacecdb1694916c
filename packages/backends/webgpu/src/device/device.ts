import { describeFault, FAULT_WORDS } from "../wgsl/faults.ts";
import { Batch, type Run, type Words } from "./batch.ts";
import { BufferPool, createBuffer, type DeviceBuffer, ELEMENT_BYTES, Usage } from "./buffers.ts";
import { Pipelines } from "./pipelines.ts";

const STORAGE_USAGE = Usage.storage | Usage.copySource | Usage.copyTarget;
const MAP_FOR_READING = 1;
const MAX_IDLE_BYTES = 2 ** 29;
const MAX_IDLE_STAGING_BYTES = 2 ** 26;
/** Exhausted memory comes first, as it also causes errors of the other kinds. */
const ERROR_KINDS: readonly GPUErrorFilter[] = ["out-of-memory", "internal", "validation"];
const AFTERMATH = "Its tensors are gone; call webgpu() for a new back end, or use another.";

/** A GPUDevice with its buffers, its pending commands, and the errors that it reports late. */
export class Device {
  readonly description: string;
  readonly isSoftware: boolean;
  readonly counters = { dispatches: 0, submissions: 0, readbacks: 0, pipelines: 0 };
  readonly batch: Batch;
  readonly pipelines: Pipelines;
  readonly buffers: BufferPool;
  readonly handle: GPUDevice;
  /** Held because Dawn's device does not keep its adapter alive. */
  readonly adapter: GPUAdapter;
  readonly #staging: BufferPool;
  readonly #faults: DeviceBuffer;
  readonly #onFailure: (() => void) | undefined;
  #mayHaveFaults = false;
  #failure: Error | undefined;
  /** Resolves once the reads of this turn are submitted, to a promise that rejects if the work went wrong. */
  #submission: Promise<{ verdict: Promise<void> }> | undefined;

  constructor(adapter: GPUAdapter, device: GPUDevice, onFailure?: () => void) {
    const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
    const name = description || `${vendor} ${architecture}`.trim() || "unnamed GPU";
    this.isSoftware =
      isFallbackAdapter || /swiftshader|llvmpipe|basic render/i.test(`${name} ${architecture}`);
    this.description = this.isSoftware ? `${name} (software)` : name;
    this.adapter = adapter;
    this.handle = device;
    this.#onFailure = onFailure;
    device.lost.then(({ message }) => this.#lose(message));
    this.#watchForErrors();

    this.batch = new Batch(device, this.counters);
    this.pipelines = new Pipelines(device, this.batch.inline, this.counters);
    const poolOf = (usage: number, maxIdleBytes: number): BufferPool =>
      new BufferPool(
        (bytes) => createBuffer(device, bytes, usage),
        (buffer) => {
          if (!this.#failure) this.batch.submitWorkOn(buffer);
          buffer.handle.destroy();
        },
        maxIdleBytes,
      );
    this.buffers = poolOf(STORAGE_USAGE, MAX_IDLE_BYTES);
    this.#staging = poolOf(Usage.mapRead | Usage.copyTarget, MAX_IDLE_STAGING_BYTES);
    this.#faults = createBuffer(device, FAULT_WORDS * ELEMENT_BYTES, STORAGE_USAGE);
  }

  requireWorking(): void {
    if (this.#failure) throw this.#failure;
  }

  /** Where a shader reports a bad index. The next read looks there. */
  faultBuffer(): DeviceBuffer {
    this.#mayHaveFaults = true;
    return this.#faults;
  }

  /** Fills `target` with the runs, end to end, as they are after the commands given so far. */
  async read<Target extends Words>(target: Target, runs: readonly Run[]): Promise<Target> {
    this.counters.readbacks++;
    const collect = this.#stage(target, runs);
    this.#submission ??= Promise.resolve().then(() => this.#submitReads());
    const { verdict } = await this.#submission;
    await Promise.allSettled([verdict, collect()]);
    await verdict;
    this.requireWorking();
    return target;
  }

  /** Orders a copy of the runs, and gives the function that collects it once that is submitted. */
  #stage(target: Words, runs: readonly Run[]): () => Promise<unknown> {
    let filled = 0;
    const parts = runs.map((run) => {
      const bytes = run.length * ELEMENT_BYTES;
      const staging = this.#staging.acquire(bytes);
      this.batch.copy(staging, run);
      filled += bytes;
      return { staging, destination: new Uint8Array(target.buffer, filled - bytes, bytes) };
    });
    return () =>
      Promise.all(
        parts.map(async ({ staging, destination }) => {
          await staging.handle.mapAsync(MAP_FOR_READING, 0, destination.length);
          destination.set(new Uint8Array(staging.handle.getMappedRange(0, destination.length)));
          staging.handle.unmap();
          this.#staging.release(staging);
        }),
      ).catch(async (error: Error) => {
        // An error scope names the cause better, if it has one.
        await this.#takeErrors();
        this.#lose(error.message);
      });
  }

  #submitReads(): { verdict: Promise<void> } {
    this.#submission = undefined;
    this.requireWorking();
    const fault = new Int32Array(FAULT_WORDS);
    let collectFault: (() => Promise<unknown>) | undefined;
    if (this.#mayHaveFaults) {
      collectFault = this.#stage(fault, [{ buffer: this.#faults, start: 0, length: FAULT_WORDS }]);
      this.batch.write(this.#faults, 0, new Int32Array(FAULT_WORDS));
      this.#mayHaveFaults = false;
    }
    this.batch.submit();
    const verdict = Promise.all([this.#takeErrors(), collectFault?.()]).then(() => {
      this.requireWorking();
      const message = describeFault(fault);
      if (message) throw new RangeError(message);
    });
    return { verdict };
  }

  #watchForErrors(): void {
    for (const kind of ERROR_KINDS.toReversed()) this.handle.pushErrorScope(kind);
  }

  /** Each waits for the one before, so that the first cause is the one reported. */
  #errorsTaken: Promise<void> = Promise.resolve();

  #takeErrors(): Promise<void> {
    if (this.#failure) return this.#errorsTaken;
    const mebibytes = Math.ceil(this.buffers.bytes / 2 ** 20);
    const scopes = ERROR_KINDS.map(() => this.handle.popErrorScope().catch(() => null));
    this.#watchForErrors();
    this.#errorsTaken = Promise.all([this.#errorsTaken, ...scopes]).then(([, memory, internal, invalid]) => {
      const refusal = internal ?? invalid;
      if (memory) {
        this.#fail(
          `The GPU ran out of memory with ${mebibytes} MiB asked for: use a smaller model or batch.`,
        );
      } else if (refusal) {
        this.#fail(`The WebGPU device refused a command (${refusal.message.trim()}).`);
      }
    });
    return this.#errorsTaken;
  }

  #lose(reason: string): void {
    this.#fail(`The WebGPU device was lost (${reason.trim().replace(/\.$/, "") || "no reason given"}).`);
  }

  /** One bad command voids its whole batch, so after any error no tensor can be trusted. */
  #fail(message: string): void {
    if (this.#failure) return;
    this.#failure = new Error(`${message} ${AFTERMATH}`);
    this.#onFailure?.();
    this.handle.destroy();
  }
}
