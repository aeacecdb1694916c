import type { Device } from "./device/device.ts";
import { conv, convInputGradient, convWeightGradient } from "./kernels/convolution.ts";
import { binary, copy, fill, random, unary, where } from "./kernels/elementwise.ts";
import { gather, scatterAdd } from "./kernels/indexing.ts";
import { bandedMatmul, compactLinear, matmul, widen } from "./kernels/matrices.ts";
import { batchNormGradient, layerNorm, moments, scaleChannels, softmax } from "./kernels/normalization.ts";
import { pool, poolGradient } from "./kernels/pooling.ts";
import { reduce } from "./kernels/reduction.ts";
import { irfft, overlapAdd, rfft, rfftMagnitude } from "./kernels/spectra.ts";
import { adam, lstmCell, lstmCellGradient } from "./kernels/training.ts";
import { DEFAULT_LIMITS, type Limits, Machine, SOFTWARE_LIMITS } from "./machine.ts";
import type { WebGpuBackend } from "./types.ts";

export function backendOn(device: Device, limits: Partial<Limits> = {}): WebGpuBackend {
  const machine = new Machine(device, {
    ...(device.isSoftware ? SOFTWARE_LIMITS : DEFAULT_LIMITS),
    ...limits,
  });
  let liveBytes = 0;

  function on<Rest extends unknown[]>(
    kernel: (machine: Machine, ...rest: Rest) => void,
  ): (...rest: Rest) => void {
    return (...rest) => kernel(machine, ...rest);
  }

  return {
    name: "webgpu",
    instructionSet: device.description,
    isSoftware: device.isSoftware,
    threads: 1,
    get liveBytes() {
      return liveBytes;
    },
    get counters() {
      return { ...device.counters };
    },

    allocate(dtype, length) {
      const storage = machine.allocate(dtype, length);
      liveBytes += storage.byteLength;
      return storage;
    },
    free(storage) {
      liveBytes -= machine.live(storage).byteLength;
      machine.free(storage);
    },
    write: (storage, offset, values) => machine.write(storage, offset, values),
    read: (storage, offset, length) => machine.read(storage, offset, length),

    adam: on(adam),
    bandedMatmul: on(bandedMatmul),
    batchNormGradient: on(batchNormGradient),
    binary: on(binary),
    compactLinear: on(compactLinear),
    conv: on(conv),
    convInputGradient: on(convInputGradient),
    convWeightGradient: on(convWeightGradient),
    copy: on(copy),
    fill: on(fill),
    gather: on(gather),
    irfft: on(irfft),
    layerNorm: on(layerNorm),
    lstmCell: on(lstmCell),
    lstmCellGradient: on(lstmCellGradient),
    matmul: on(matmul),
    moments: on(moments),
    overlapAdd: on(overlapAdd),
    pool: on(pool),
    poolGradient: on(poolGradient),
    random: on(random),
    reduce: on(reduce),
    rfft: on(rfft),
    rfftMagnitude: on(rfftMagnitude),
    scaleChannels: on(scaleChannels),
    scatterAdd: on(scatterAdd),
    softmax: on(softmax),
    unary: on(unary),
    where: on(where),
    widen: on(widen),
  };
}
