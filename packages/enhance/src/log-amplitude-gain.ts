const EULER_GAMMA = 0.5772156649015329;
const STEPS_PER_UNIT = 32;
/** Beyond this, the exponential integral is below 4e-5. */
const LIMIT = 8;

/** `v * exp(E1(v))`, which is smooth down to 0 although the exponential integral E1 is not. */
function scaledIntegral(v: number): number {
  let sum = 0;
  for (let k = 1, term = v; k < 60; k++, term *= -v / k) sum += term / k;
  return Math.exp(sum - EULER_GAMMA);
}

const table = /* @__PURE__ */ Float64Array.from({ length: LIMIT * STEPS_PER_UNIT + 1 }, (_, step) =>
  scaledIntegral(step / STEPS_PER_UNIT),
);

/**
 * The gain with the least squared error in log amplitude (Ephraim and Malah, 1985), at most 1.
 * `wiener` is ξ / (1 + ξ) for the expected signal-to-noise ratio ξ, and `posterior` is power over noise.
 */
export function logAmplitudeGain(wiener: number, posterior: number): number {
  const position = wiener * posterior * STEPS_PER_UNIT;
  if (!(position < LIMIT * STEPS_PER_UNIT)) return wiener;
  const step = position | 0;
  const scaled = wiener * (table[step] + (position - step) * (table[step + 1] - table[step]));
  return scaled < posterior ? Math.sqrt(scaled / posterior) : 1;
}
