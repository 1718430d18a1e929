import { adjustToTimezone, type DateTime } from "../../datatypes/values/date-time";
import { MAX_TIMEZONE_MINUTES } from "../../datatypes/values/date-time-scanner";
import { Decimal } from "../../datatypes/values/decimal";
import { type Duration, durationParts, formatDuration } from "../../datatypes/values/duration";
import { fail } from "../errors";
import type { Context } from "../model/context";
import { parseIetfDate } from "./ietf-date";
import type { Body, Library } from "./library";

export function zoneDuration(minutes: number): Duration {
  return { months: 0n, seconds: Decimal.of(BigInt(minutes * 60)) };
}

function zoneMinutes(zone: Duration): number {
  const minutes = zone.seconds.toNumber() / 60;
  if (Number.isInteger(minutes) && Math.abs(minutes) <= MAX_TIMEZONE_MINUTES) return minutes;
  return fail(
    "FODT0003",
    `${formatDuration(zone)} is not a time zone: it must be whole minutes, and at most 14 hours.`,
  );
}

function adjust(this: Context, value: DateTime, ...zone: (Duration | undefined)[]): DateTime {
  const minutes = zone.length === 0 ? this.run.session.timezone : zone[0] && zoneMinutes(zone[0]);
  return adjustToTimezone(value, minutes) ?? fail("FODT0001", "The year is too large.");
}

const functions: Record<string, Body> = {
  "dateTime(date?, time?) as dateTime?"(date: DateTime, time?: DateTime) {
    if (!time) return undefined;
    const timezone = date.timezone ?? time.timezone;
    if (timezone !== (time.timezone ?? timezone))
      fail("FORG0008", "The date and the time are in different time zones.");
    return { ...date, kind: "dateTime", hour: time.hour, minute: time.minute, second: time.second, timezone };
  },
  "parse-ietf-date(string?) as dateTime?": parseIetfDate,
};

for (const part of ["years", "months", "days", "hours", "minutes", "seconds"] as const) {
  const type = part === "seconds" ? "decimal" : "integer";
  functions[`${part}-from-duration(duration?) as ${type}?`] = (value: Duration) => durationParts(value)[part];
}

for (const kind of ["dateTime", "date", "time"]) {
  functions[`adjust-${kind}-to-timezone(${kind}? [, dayTimeDuration?]) as ${kind}?`] = adjust;
  functions[`timezone-from-${kind}(${kind}?) as dayTimeDuration?`] = ({ timezone }: DateTime) =>
    timezone === undefined ? undefined : zoneDuration(timezone);
  for (const field of kind === "time" ? [] : (["year", "month", "day"] as const)) {
    functions[`${field}-from-${kind}(${kind}?) as integer?`] = (value: DateTime) => BigInt(value[field]);
  }
  if (kind === "date") continue;
  functions[`hours-from-${kind}(${kind}?) as integer?`] = ({ hour }: DateTime) => BigInt(hour);
  functions[`minutes-from-${kind}(${kind}?) as integer?`] = ({ minute }: DateTime) => BigInt(minute);
  functions[`seconds-from-${kind}(${kind}?) as decimal?`] = ({ second }: DateTime) => second;
}

/** F&O 3.1 §8 and §9. */
export const DATES: Library = functions;
