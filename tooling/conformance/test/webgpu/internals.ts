// What the package does not export: a device of one's own, and back ends on it with other limits.
import { backendOn as backendWith } from "../../../../packages/backends/webgpu/src/backend.ts";
import { dawn } from "../../../../packages/backends/webgpu/src/dawn.ts";
import { DEFAULT_LIMITS } from "../../../../packages/backends/webgpu/src/machine.ts";
import { openDevice } from "../../../../packages/backends/webgpu/src/open.ts";

/** It divides work as on a real GPU, even if the adapter is software. */
export const backendOn = (device, limits = {}) => backendWith(device, { ...DEFAULT_LIMITS, ...limits });

export const newDevice = async () => openDevice(await dawn(), {});
