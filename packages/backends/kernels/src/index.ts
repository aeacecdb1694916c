export { driveKernels } from "./driver.ts";
export { ALIGNMENT, type Memory, OVERREAD_BYTES, paddingToAlign, type Region } from "./heap.ts";
export { checkThreads, type KernelHost, MAX_ARGUMENTS } from "./host.ts";
