// The build bundles this file, and embeds the result in the web entry as text.
import { OmLsaEnhancer } from "../om-lsa.ts";
import { registerEnhancer } from "../processor.ts";
import { SpectralSubtractionEnhancer } from "../spectral-subtraction.ts";
import { WienerEnhancer } from "../wiener.ts";

registerEnhancer("om-lsa", (options) => new OmLsaEnhancer(options));
registerEnhancer("wiener", (options) => new WienerEnhancer(options));
registerEnhancer("spectral-subtraction", (options) => new SpectralSubtractionEnhancer(options));
