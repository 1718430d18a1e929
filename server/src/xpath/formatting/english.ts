export const MONTH_NAMES: readonly string[] =
  "January February March April May June July August September October November December".split(" ");

export const DAY_NAMES: readonly string[] = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

const UNITS = (
  "Zero One Two Three Four Five Six Seven Eight Nine Ten " +
  "Eleven Twelve Thirteen Fourteen Fifteen Sixteen Seventeen Eighteen Nineteen"
).split(" ");
const TENS = "Twenty Thirty Forty Fifty Sixty Seventy Eighty Ninety".split(" ");
const SCALES: readonly (readonly [number, string])[] = [
  [1e12, "Trillion"],
  [1e9, "Billion"],
  [1e6, "Million"],
  [1e3, "Thousand"],
  [100, "Hundred"],
];
const IRREGULAR_ORDINALS = new Map(
  Object.entries({
    One: "First",
    Two: "Second",
    Three: "Third",
    Five: "Fifth",
    Eight: "Eighth",
    Nine: "Ninth",
    Twelve: "Twelfth",
  }),
);

/** `One Hundred and Twenty-Three`. */
export function cardinalWords(number: number): string {
  if (number < 20) return UNITS[number];
  if (number < 100) return TENS[Math.floor(number / 10) - 2] + (number % 10 === 0 ? "" : `-${UNITS[number % 10]}`);
  const [size, name] = SCALES.find(([least]) => number >= least)!;
  const rest = number % size;
  const tail = rest === 0 ? "" : `${rest < 100 ? " and" : ""} ${cardinalWords(rest)}`;
  return `${cardinalWords(Math.floor(number / size))} ${name}${tail}`;
}

export function ordinalWords(number: number): string {
  return cardinalWords(number).replace(
    /\w+$/,
    (last) => IRREGULAR_ORDINALS.get(last) ?? `${last.replace(/y$/, "ie")}th`,
  );
}

export function ordinalSuffix(number: bigint): string {
  const lastTwo = Number(number % 100n);
  return lastTwo >= 11 && lastTwo <= 13 ? "th" : (["th", "st", "nd", "rd"][lastTwo % 10] ?? "th");
}
