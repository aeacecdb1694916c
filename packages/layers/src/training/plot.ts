import type { LossPoint, TrainingHistory } from "./history.ts";

const WIDTH = 720;
const HEIGHT = 400;
const FRAME = { left: 68, right: WIDTH - 28, top: 44, bottom: HEIGHT - 52 };
const TRAINING = "#0072b2";
const VALIDATION = "#d55e00";

interface Axis {
  readonly ticks: readonly number[];
  place(value: number): number;
}

function linearAxis(low: number, high: number, from: number, to: number, leastStep = 0): Axis {
  const rough = Math.max(leastStep, (high - low) / 6) || Math.abs(high) / 6 || 1;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((multiple) => multiple * decade >= rough) ?? 10);
  const first = Math.floor(low / step);
  const count = Math.max(1, Math.ceil(high / step) - first);
  return {
    ticks: Array.from({ length: count + 1 }, (_, i) => (first + i) * step),
    place: (value) => from + ((value / step - first) / count) * (to - from),
  };
}

function logarithmicAxis(low: number, high: number, from: number, to: number): Axis {
  const [bottom, top] = [Math.log10(low) - 0.05, Math.log10(high) + 0.05];
  const multiples = top - bottom > 3 ? [1] : [1, 2, 5];
  const stride = Math.ceil((top - bottom) / 8);
  const ticks: number[] = [];
  for (let power = Math.floor(bottom); power <= top; power += stride) {
    ticks.push(...multiples.map((multiple) => multiple * 10 ** power));
  }
  return {
    ticks: ticks.filter((tick) => tick >= 10 ** bottom && tick <= 10 ** top),
    place: (value) => from + ((Math.log10(value) - bottom) / (top - bottom)) * (to - from),
  };
}

function label(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}

function text(x: number, y: number, content: string, anchor = "middle", fill = "#333"): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}" fill="${fill}">${content}</text>`;
}

/** An SVG picture of the training and validation loss against the step. */
export function lossPlot({ losses, validations, best }: TrainingHistory): string {
  const finite = (points: readonly LossPoint[]): LossPoint[] =>
    points.filter(({ loss }) => Number.isFinite(loss));
  const training = finite(losses);
  const validation = finite(validations.map(({ step, metrics }) => ({ step, loss: metrics.loss })));
  const all = [...training, ...validation];
  const low = all.reduce((least, { loss }) => Math.min(least, loss), all[0]?.loss ?? 0);
  const high = all.reduce((most, { loss }) => Math.max(most, loss), low);
  const lastStep = all.reduce((last, { step }) => Math.max(last, step), 1);

  const { left, right, top, bottom } = FRAME;
  const logarithmic = low > 0 && high > 10 * low;
  const x = linearAxis(0, lastStep, left, right, 1);
  const y = (logarithmic ? logarithmicAxis : linearAxis)(low, high, bottom, top);
  const at = ({ step, loss }: LossPoint): string[] => [x.place(step).toFixed(1), y.place(loss).toFixed(1)];
  const line = (points: readonly LossPoint[], colour: string): string =>
    `<polyline points="${points.map(at).join(" ")}" fill="none" stroke="${colour}" stroke-width="1.5" stroke-linejoin="round"/>`;
  const dot = (point: LossPoint, radius: number, paint: string): string =>
    `<circle cx="${at(point)[0]}" cy="${at(point)[1]}" r="${radius}" ${paint}/>`;
  const grid = [
    ...x.ticks.map((tick) => `M${x.place(tick).toFixed(1)} ${top}V${bottom}`),
    ...y.ticks.map((tick) => `M${left} ${y.place(tick).toFixed(1)}H${right}`),
  ];
  const kept = validation.filter(({ step }) => step === best?.step);

  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13" role="img">`,
    "<title>Loss against training step</title>",
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    `<path d="${grid.join("")}" stroke="#e4e4e4"/>`,
    `<path d="M${left} ${top}V${bottom}H${right}" fill="none" stroke="#777"/>`,
    ...x.ticks.map((tick) => text(x.place(tick), bottom + 19, label(tick))),
    ...y.ticks.map((tick) => text(left - 8, y.place(tick) + 4, label(tick), "end")),
    text((left + right) / 2, HEIGHT - 10, "Step"),
    `<g transform="rotate(-90)">${text(-(top + bottom) / 2, 17, logarithmic ? "Loss (log scale)" : "Loss")}</g>`,
    line(training, TRAINING),
    line(validation, VALIDATION),
    ...training.slice(-1).map((point) => dot(point, 2, `fill="${TRAINING}"`)),
    ...validation.slice(-200).map((point) => dot(point, 3, `fill="${VALIDATION}"`)),
    ...kept.map((point) => dot(point, 7, 'fill="none" stroke="#333"')),
    text(left, 26, "━ Training", "start", TRAINING),
    ...validation.slice(0, 1).map(() => text(left + 100, 26, "● Validation", "start", VALIDATION)),
    ...kept.map(({ step, loss }) => text(right, 26, `○ Kept: ${label(loss, 3)} at step ${step}`, "end")),
    "</svg>\n",
  ].join("\n");
}
