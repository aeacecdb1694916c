import { exportOnnx } from "@melisma/onnx/export";
import { findModelHeader, openWeights } from "@melisma/tensor/files";
import type { SoundDetector } from "./detector.ts";
import { inputChannels } from "./features.ts";

/**
 * The detector's network as an ONNX file, with its configuration as metadata. It takes `features` [batch, channels,
 * bands, frames], of one window or more, and gives `scores` [batch, windows, labels], a window every 8 frames.
 */
export async function exportDetector(detector: SoundDetector): Promise<Uint8Array> {
  const { config, network } = detector;
  using saved = await openWeights(await detector.encode());
  return await exportOnnx((features) => network.score(features), {
    backend: network.backend,
    inputs: { features: ["batch", inputChannels(config), config.mel.nMels, "frames"] },
    outputs: { scores: ["batch", "windows", config.labels.length] },
    sizes: { batch: 1, frames: config.windowFrames },
    header: findModelHeader(saved),
  });
}
