import type { XsdVersion } from "../version";
import { calendarDay, dayNumber, dayNumberAfterMonths, MAX_YEAR, SECONDS_PER_DAY } from "./calendar";
import {
  type DateTimeKind,
  type DateTimeProblem,
  dateTimeScanner,
  LAYOUTS,
  MAX_TIMEZONE_MINUTES,
  REFERENCE_YEAR,
} from "./date-time-scanner";
import { Decimal, divideIntegers } from "./decimal";
import type { Duration } from "./duration";
import type { Order } from "./order";

export type { DateTimeKind, DateTimeProblem };

/**
 * A value of any of the eight date and time types, in its own time zone. Fields that its kind lacks are those of
 * 1972-01-01T00:00:00. The year is as written: XSD 1.0 differs only in refusing 0000.
 */
export interface DateTime {
  readonly kind: DateTimeKind;
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: Decimal;
  /** Minutes east of UTC. */
  readonly timezone: number | undefined;
}

const FIRST_DAY = dayNumber(-MAX_YEAR, 1, 1);
const LAST_DAY = dayNumber(MAX_YEAR, 12, 31);

export function parseDateTime(text: string, kind: DateTimeKind, version: XsdVersion = "1.1"): DateTime | undefined {
  if (dateTimeProblem(text, kind, version)) return undefined;
  const { year, month, day, hour, minute, secondStart, secondEnd, timezone } = dateTimeScanner;
  const second = Decimal.parse(text.slice(secondStart, secondEnd)) ?? Decimal.ZERO;
  const value = { kind, year, month, day, hour, minute, second, timezone };
  // 24:00:00 is the first moment of the next day.
  return hour === 24 ? fromLocalSeconds(localSeconds(value), kind, timezone) : value;
}

/** Why the text does not parse. `year-size` is an overflow (FODT0001 in XPath) rather than a mistake. */
export function dateTimeProblem(text: string, kind: DateTimeKind, version: XsdVersion): DateTimeProblem | undefined {
  return dateTimeScanner.scan(text, LAYOUTS[kind], version);
}

/** The canonical form of XSD 1.1 and XPath, which keeps the time zone. */
export function formatDateTime(value: DateTime): string {
  const layout = LAYOUTS[value.kind];
  let text = "";
  if (layout.year) text = (value.year < 0 ? "-" : "") + pad(Math.abs(value.year), 4);
  else if (!layout.time) text = layout.month ? "-" : "--";
  if (layout.month) text += `-${pad(value.month)}`;
  if (layout.day) text += `-${pad(value.day)}`;
  if (layout.time) {
    const second = (value.second.toBigInt() < 10n ? "0" : "") + value.second.toString();
    text += `${layout.day ? "T" : ""}${pad(value.hour)}:${pad(value.minute)}:${second}`;
  }
  return text + formatTimezone(value.timezone);
}

export function formatTimezone(timezone: number | undefined): string {
  if (timezone === undefined) return "";
  if (timezone === 0) return "Z";
  const minutes = Math.abs(timezone);
  return `${timezone < 0 ? "-" : "+"}${pad(Math.floor(minutes / 60))}:${pad(minutes % 60)}`;
}

function pad(value: number, width = 2): string {
  return String(value).padStart(width, "0");
}

/** A cast: keeps the fields that the other kind has. */
export function convertDateTime(value: DateTime, kind: DateTimeKind): DateTime {
  const layout = LAYOUTS[kind];
  return {
    kind,
    year: layout.year ? value.year : REFERENCE_YEAR,
    month: layout.month ? value.month : 1,
    day: layout.day ? value.day : 1,
    hour: layout.time ? value.hour : 0,
    minute: layout.time ? value.minute : 0,
    second: layout.time ? value.second : Decimal.ZERO,
    timezone: value.timezone,
  };
}

/** Seconds since 1970-01-01T00:00:00Z. A value with no time zone is taken to be in the implicit one. */
export function instantOf(value: DateTime, implicitTimezone: number): Decimal {
  return localSeconds(value, -60 * (value.timezone ?? implicitTimezone));
}

/** The xs:dateTime at a JavaScript time, such as `Date.now()`. */
export function dateTimeAt(epochMilliseconds: number, timezone: number): DateTime {
  return fromLocalSeconds(Decimal.of(BigInt(epochMilliseconds + timezone * 60_000), 3), "dateTime", timezone)!;
}

/**
 * With an implicit time zone, XPath's total order. Without, XSD's partial one: a value with no time zone could be in
 * any, so it has no order against one with a zone that is within 14 hours.
 */
export function compareDateTimes(left: DateTime, right: DateTime, implicitTimezone?: number): Order {
  const orderIn = (timezone: number): Order => instantOf(left, timezone).compare(instantOf(right, timezone));
  if (implicitTimezone !== undefined) return orderIn(implicitTimezone);
  if ((left.timezone === undefined) === (right.timezone === undefined)) return orderIn(0);
  const order = orderIn(MAX_TIMEZONE_MINUTES);
  return order === orderIn(-MAX_TIMEZONE_MINUTES) ? order : NaN;
}

/** The same for two values of one kind just when `compareDateTimes` gives 0. */
export function dateTimeKey(value: DateTime, implicitTimezone?: number): string {
  const zoned = (value.timezone ?? implicitTimezone) !== undefined;
  return instantOf(value, implicitTimezone ?? 0).toString() + (zoned ? "Z" : "");
}

/** Months first, then seconds; a time wraps at midnight. Undefined when the year overflows. */
export function addDuration(value: DateTime, { months, seconds }: Duration): DateTime | undefined {
  const start = Decimal.of(dayNumberAfterMonths(value, months) * SECONDS_PER_DAY + BigInt(clockSeconds(value)));
  return fromLocalSeconds(start.add(value.second).add(seconds), value.kind, value.timezone);
}

export function subtractDateTimes(left: DateTime, right: DateTime, implicitTimezone: number): Duration {
  return { months: 0n, seconds: instantOf(left, implicitTimezone).subtract(instantOf(right, implicitTimezone)) };
}

/** fn:adjust-dateTime-to-timezone and its kin. Undefined when the year overflows. */
export function adjustToTimezone(value: DateTime, timezone: number | undefined): DateTime | undefined {
  if (timezone === undefined || value.timezone === undefined) return { ...value, timezone };
  return fromLocalSeconds(localSeconds(value, 60 * (timezone - value.timezone)), value.kind, timezone);
}

function clockSeconds({ hour, minute }: DateTime): number {
  return hour * 3600 + minute * 60;
}

function localSeconds(value: DateTime, offset = 0): Decimal {
  const days = BigInt(dayNumber(value.year, value.month, value.day));
  return Decimal.of(days * SECONDS_PER_DAY + BigInt(clockSeconds(value) + offset)).add(value.second);
}

function fromLocalSeconds(seconds: Decimal, kind: DateTimeKind, timezone: number | undefined): DateTime | undefined {
  const minutes = divideIntegers(seconds.toBigInt("floor"), 60n, "floor");
  const days = divideIntegers(minutes, 1440n, "floor");
  if (kind !== "time" && (days < FIRST_DAY || days > LAST_DAY)) return undefined;
  const minuteOfDay = Number(minutes - days * 1440n);
  const { year, month, day } = calendarDay(kind === "time" ? 0 : Number(days));
  const second = seconds.subtract(Decimal.of(minutes * 60n));
  const hour = Math.floor(minuteOfDay / 60);
  return convertDateTime({ kind, year, month, day, hour, minute: minuteOfDay % 60, second, timezone }, kind);
}
