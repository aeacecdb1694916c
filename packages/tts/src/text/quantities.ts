import {
  digitWords,
  fractionWords,
  numberWords,
  ordinalWords,
  pairWords,
  yearWords,
} from "./number-words.ts";
import { markLetters, type Rule } from "./rule.ts";

const NUMBER = String.raw`(?<!\d)(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?|(?<![\w.])\.\d+`;
const pattern = (source: string, flags = "g"): RegExp => new RegExp(source, flags);

const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);
const MONTH = String.raw`(${MONTHS.join("|")}|(?:Jan|Feb|Mar|Apr|Jun|Jul|Aug|Sept?|Oct|Nov|Dec)\b\.?)`;
const DAY = String.raw`(3[01]|[12]\d|0?[1-9])(?:st|nd|rd|th)?\b`;
const monthName = (written: string): string =>
  MONTHS.find((month) => month.startsWith(written.slice(0, 3))) ?? written;

function dateWords(written: string, year: string, month: string, day: string): string {
  const name = MONTHS[Number(month) - 1];
  if (!name || Number(day) < 1 || Number(day) > 31) return written;
  return `${name} ${ordinalWords(day)}, ${year.length === 4 ? yearWords(year) : pairWords(year)} `;
}

function timeWords(_: string, hour: string, minute?: string, second?: string, half?: string): string {
  const onTheHour = Number(hour) > 12 || Number(hour) === 0 ? "hundred" : "o'clock";
  const minutes = minute && minute !== "00" ? pairWords(minute) : half ? "" : onTheHour;
  const seconds = Number(second) ? ` and ${counted(String(Number(second)), "second")}` : "";
  return `${numberWords(String(Number(hour)))} ${minutes}${seconds}${half ? markLetters(`${half}m`) : ""}`;
}

/** `name` is "singular|plural", or a name whose first word takes an s. */
function nameFor(amount: string, name: string): string {
  const [singular, plural = name.replace(/^\S+/, "$&s")] = name.split("|");
  return amount === "1" ? singular : plural;
}

const counted = (amount: string, name: string): string => `${numberWords(amount)} ${nameFor(amount, name)}`;

/** The unit, and its hundredth. */
const CURRENCIES: Readonly<Record<string, readonly [string, string?]>> = {
  $: ["dollar", "cent"],
  "£": ["pound", "penny|pence"],
  "€": ["euro", "cent"],
  "¥": ["yen|yen"],
  "₹": ["rupee"],
};
const SCALES: Readonly<Record<string, string>> = { k: "thousand", m: "million", b: "billion", t: "trillion" };

function moneyWords(sign: string, amount: string, scale?: string): string {
  const [unit, hundredth] = CURRENCIES[sign];
  if (scale) {
    const word = scale.length > 2 ? scale : SCALES[scale[0].toLowerCase()];
    return ` ${numberWords(amount)} ${word} ${nameFor("", unit)} `;
  }
  const [whole, fraction = ""] = amount.split(".");
  if (!hundredth || fraction.length > 2) return ` ${counted(amount, unit)} `;
  const cents = Number(fraction.padEnd(2, "0"));
  const parts = [
    /[1-9]/.test(whole) || !cents ? counted(whole || "0", unit) : "",
    cents ? counted(String(cents), hundredth) : "",
  ];
  return ` ${parts.filter(Boolean).join(" and ")} `;
}

const UNITS: Readonly<Record<string, string>> = {
  "km/h": "kilometer per hour",
  "m/s": "meter per second",
  mph: "mile per hour",
  kph: "kilometer per hour",
  rpm: "revolution per minute",
  fps: "frame per second",
  kbps: "kilobit per second",
  Mbps: "megabit per second",
  Gbps: "gigabit per second",
  km: "kilometer",
  cm: "centimeter",
  mm: "millimeter",
  µm: "micrometer",
  nm: "nanometer",
  m: "meter",
  mi: "mile",
  yd: "yard",
  ft: "foot|feet",
  kg: "kilogram",
  mg: "milligram",
  µg: "microgram",
  g: "gram",
  lbs: "pound",
  lb: "pound",
  oz: "ounce",
  ml: "milliliter",
  mL: "milliliter",
  L: "liter",
  tsp: "teaspoon",
  tbsp: "tablespoon",
  hrs: "hour",
  hr: "hour",
  h: "hour",
  mins: "minute",
  min: "minute",
  sec: "second",
  ms: "millisecond",
  µs: "microsecond",
  ns: "nanosecond",
  s: "second",
  Hz: "hertz|hertz",
  kHz: "kilohertz|kilohertz",
  MHz: "megahertz|megahertz",
  GHz: "gigahertz|gigahertz",
  dB: "decibel",
  kB: "kilobyte",
  KB: "kilobyte",
  MB: "megabyte",
  GB: "gigabyte",
  TB: "terabyte",
  kWh: "kilowatt hour|kilowatt hours",
  kW: "kilowatt",
  MW: "megawatt",
  W: "watt",
  V: "volt",
  "°C": "degree Celsius",
  "°F": "degree Fahrenheit",
  "°": "degree",
  "%": "percent|percent",
  "¢": "cent",
};
const POWERS: Readonly<Record<string, string>> = { "²": "square", "³": "cubic" };

/** Each rule leaves alone what a later, more general one should read. */
export const QUANTITY_RULES: readonly Rule[] = [
  // Dates. With slashes the month is first, unless it cannot be.
  [/\b(\d{4})-(\d\d)-(\d\d)(?:T(?=\d)|\b)/g, dateWords],
  [
    /\b(\d\d?)\/(\d\d?)\/(\d{4}|\d\d)\b/g,
    (date, a, b, year) => (Number(a) > 12 ? dateWords(date, year, b, a) : dateWords(date, year, a, b)),
  ],
  [
    pattern(String.raw`\b${MONTH} ${DAY}(?![:.,]\d)`),
    (_, month, day) => `${monthName(month)} ${ordinalWords(day)}`,
  ],
  [
    pattern(String.raw`(?:\b[Tt]he )?(?<![\d:.,])\b${DAY} (?:of )?${MONTH}(?![a-z])`),
    (_, day, month) => `the ${ordinalWords(day)} of ${monthName(month)}`,
  ],
  [pattern(String.raw`\b${MONTH}(?= \d{4}\b)`), monthName],

  // Telephone numbers, and ranges.
  [
    /(?<![\w-])(?:\+?\d{1,2}[ -])?(?:\(\d{3}\) ?|\d{3}[ .-])\d{3}[.-]\d{4}\b|(?<![\w-])\d\d[1-9]-\d{4}\b/g,
    (number) => (number.match(/\d+/g) ?? []).map(digitWords).join(", "),
  ],
  [/(?<![\w-])([$£€]?\d[\d.,:]{0,20})(?:-| ?– ?)(?=[$£€]?\d[\d.,:]{0,20}(?![\d-]))/g, "$1 to "],
  [/(?<![\w)%])-(?=[$£€]?\.?\d)/g, " minus "],

  // Times.
  [/\b(1[0-2]|0?\d)(?:[:.]([0-5]\d))?(?::([0-5]\d))? ?([ap])(?:\. ?m\b\.?|m\b)/gi, timeWords],
  [
    /\b(2[0-4]|[01]?\d):([0-5]\d)(?::([0-5]\d))?\b/g,
    (time, hour, minute, second) => timeWords(time, hour, minute, second),
  ],
  [/(?<=\d):(?=\d)/g, " to "],

  [
    pattern(String.raw`([$£€¥₹]) ?(${NUMBER})(?: ?(thousand|[mb]illion|trillion|bn)\b|([kmbt])\b)?`, "gi"),
    (_, sign, amount, word, letter) => moneyWords(sign, amount, word ?? letter),
  ],
  [pattern(`(${NUMBER}) ?([$£€¥₹])`), (_, amount, sign) => moneyWords(sign, amount)],

  // Decades, before "s" is taken for seconds.
  [
    /(?<![\w.])'?(1\d\d0|20\d0|[2-9]0)'?s\b/g,
    (_, decade) => `${decade.length === 4 ? yearWords(decade) : numberWords(decade)}s`.replace(/ys$/, "ies"),
  ],
  [
    /(?<![\d/.])(\d+ )?([1-9]\d?)\/([2-9]|10|16|32|100)(?![\d/])(?:th)?/g,
    (written, whole, top, bottom) =>
      Number(top) >= Number(bottom)
        ? written.replace("/", " ")
        : `${whole ? `${whole}and ` : ""}${fractionWords(top, bottom).replace(/^one/, whole ? "a" : "one")}`,
  ],
  [
    /\b(\d)' ?(\d\d?)"/g,
    (_, feet, inches) => `${counted(feet, "foot|feet")} ${counted(inches, "inch|inches")}`,
  ],
  [
    pattern(String.raw`(?<![A-Za-z])(${NUMBER}) ?(${Object.keys(UNITS).join("|")})([²³])?(?![\w'])`),
    (_, amount, unit, power) =>
      `${numberWords(amount)} ${POWERS[power] ?? ""} ${nameFor(amount, UNITS[unit])} `,
  ],
  [pattern(String.raw`(${NUMBER})(?:st|nd|rd|th)\b`, "gi"), (_, number) => ` ${ordinalWords(number)} `],
  [/(?<=\d) ?x ?(?=\d)/g, " by "],
  [/(?<=\d)x\b/g, " times"],

  // Versions and network addresses, years, and whatever digits are left.
  [/(?<!\d)\d+(?:\.\d+){2,}/g, (dotted) => ` ${dotted.split(".").map(numberWords).join(" point ")} `],
  [/(?<![\d.]|\d,)(?:1[1-9]|20)\d\d(?![.,]?\d)/g, (year) => ` ${yearWords(year)} `],
  [pattern(NUMBER), (number) => ` ${numberWords(number)} `],
];
