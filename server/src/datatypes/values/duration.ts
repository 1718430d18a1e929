import { type CalendarDay, dayNumberAfterMonths, SECONDS_PER_DAY } from "./calendar";
import { Decimal } from "./decimal";
import { compareNumbers, type Order } from "./order";

export type DurationKind = "duration" | "yearMonthDuration" | "dayTimeDuration";

/** The two parts never have opposite signs. Arithmetic on either subtype is arithmetic on its one part. */
export interface Duration {
  readonly months: bigint;
  readonly seconds: Decimal;
}

/** The components of the canonical form, each with the duration's sign. */
export interface DurationParts {
  readonly years: bigint;
  readonly months: bigint;
  readonly days: bigint;
  readonly hours: bigint;
  readonly minutes: bigint;
  readonly seconds: Decimal;
}

const LEXICAL = /^(-)?P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

/** XSD 1.1 §3.3.6.1: one duration is less than another only if it is so from each of these days. */
const REFERENCE_DAYS: readonly CalendarDay[] = [
  { year: 1696, month: 9, day: 1 },
  { year: 1697, month: 2, day: 1 },
  { year: 1903, month: 3, day: 1 },
  { year: 1903, month: 7, day: 1 },
];

export function isDuration(text: string, kind: DurationKind = "duration"): boolean {
  if (kind === "yearMonthDuration" && /[DT]/.test(text)) return false;
  if (kind === "dayTimeDuration" && /^[^T]*[YM]/.test(text)) return false;
  return LEXICAL.test(text);
}

export function parseDuration(text: string, kind: DurationKind = "duration"): Duration | undefined {
  if (!isDuration(text, kind)) return undefined;
  const match = LEXICAL.exec(text)!;
  const [years, months, days, hours, minutes] = match.slice(2, 7).map((digits) => BigInt(digits ?? 0));
  const wholeSeconds = Decimal.of(days * SECONDS_PER_DAY + hours * 3600n + minutes * 60n);
  const duration = { months: years * 12n + months, seconds: wholeSeconds.add(Decimal.parse(match[7] ?? "0")!) };
  return match[1] ? negateDuration(duration) : duration;
}

export function negateDuration({ months, seconds }: Duration): Duration {
  return { months: -months, seconds: seconds.negate() };
}

/** Drops the part that the kind does not have. */
export function convertDuration({ months, seconds }: Duration, kind: DurationKind): Duration {
  return {
    months: kind === "dayTimeDuration" ? 0n : months,
    seconds: kind === "yearMonthDuration" ? Decimal.ZERO : seconds,
  };
}

export function durationParts({ months, seconds }: Duration): DurationParts {
  const whole = seconds.toBigInt();
  return {
    years: months / 12n,
    months: months % 12n,
    days: whole / SECONDS_PER_DAY,
    hours: (whole / 3600n) % 24n,
    minutes: (whole / 60n) % 60n,
    seconds: seconds.mod(Decimal.of(60n)),
  };
}

export function formatDuration(value: Duration, kind: DurationKind = "duration"): string {
  const negative = value.months < 0n || value.seconds.sign < 0;
  const parts = durationParts(negative ? negateDuration(value) : value);
  const date = component(parts.years, "Y") + component(parts.months, "M") + component(parts.days, "D");
  const time = component(parts.hours, "H") + component(parts.minutes, "M") + component(parts.seconds, "S");
  if (date === "" && time === "") return kind === "yearMonthDuration" ? "P0M" : "PT0S";
  return `${negative ? "-" : ""}P${date}${time && "T"}${time}`;
}

function component(amount: bigint | Decimal, unit: string): string {
  const digits = amount.toString();
  return digits === "0" ? "" : digits + unit;
}

/** A partial order: P1M and P30D have none. Within either subtype it is total. */
export function compareDurations(left: Duration, right: Duration): Order {
  if (left.months === right.months) return left.seconds.compare(right.seconds);
  if (left.seconds.equals(right.seconds)) return compareNumbers(left.months, right.months);
  const [first, ...others] = REFERENCE_DAYS.map((start) => endFrom(start, left).compare(endFrom(start, right)));
  return first !== 0 && others.every((order) => order === first) ? first : NaN;
}

function endFrom(start: CalendarDay, { months, seconds }: Duration): Decimal {
  return Decimal.of(dayNumberAfterMonths(start, months) * SECONDS_PER_DAY).add(seconds);
}

export function durationKey({ months, seconds }: Duration): string {
  return `${months}M${seconds.toString()}`;
}
