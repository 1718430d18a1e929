import fc from "fast-check";
import { expect, test } from "vitest";
import { calendarDay, dayNumber, MAX_YEAR } from "../../../server/src/datatypes/values/calendar";
import {
  addDuration,
  adjustToTimezone,
  compareDateTimes,
  dateTimeAt,
  formatDateTime,
  instantOf,
  parseDateTime,
  subtractDateTimes,
} from "../../../server/src/datatypes/values/date-time";
import { compareDurations, formatDuration, parseDuration } from "../../../server/src/datatypes/values/duration";
import { SEEDED } from "../types";

const moment = (text: string) => parseDateTime(text, "dateTime")!;
const duration = (text: string) => parseDuration(text)!;
const milliseconds = fc.integer({ min: -62_000_000_000_000, max: 250_000_000_000_000 });
const timezones = fc.integer({ min: -840, max: 840 });

test("the calendar agrees with JavaScript's", () => {
  const property = fc.property(milliseconds, timezones, (time, timezone) => {
    expect(Date.parse(formatDateTime(dateTimeAt(time, timezone)))).toBe(time);
    expect(
      instantOf(moment(new Date(time).toISOString()), 0)
        .shift(3)
        .toNumber(),
    ).toBe(time);
  });
  fc.assert(property, SEEDED);
});

test("days are counted exactly in every year that is allowed", () => {
  const years = fc.integer({ min: -MAX_YEAR, max: MAX_YEAR });
  const property = fc.property(years, fc.constantFrom([1, 1], [3, 1], [12, 31]), (year, [month, day]) => {
    expect(calendarDay(dayNumber(year, month, day))).toEqual({ year, month, day });
  });
  fc.assert(property, SEEDED);
});

test("adding a difference leads to the other moment", () => {
  const property = fc.property(milliseconds, milliseconds, timezones, (from, to, timezone) => {
    const [start, end] = [dateTimeAt(from, timezone), dateTimeAt(to, 0)];
    const difference = duration(formatDuration(subtractDateTimes(end, start, 0)));
    expect(adjustToTimezone(addDuration(start, difference)!, 0)).toEqual(end);
  });
  fc.assert(property, SEEDED);
});

test.each([
  ["2024-01-31", "date", "P1M", "2024-02-29"],
  ["2024-03-31Z", "date", "-P1Y1MT1H", "2023-02-27Z"],
  ["23:30:00", "time", "PT1H", "00:30:00"],
] as const)("%s, a %s, and %s make %s", (text, kind, added, sum) => {
  expect(formatDateTime(addDuration(parseDateTime(text, kind)!, duration(added))!)).toBe(sum);
});

test("a moment with no time zone has no order within 14 hours of one that has", () => {
  const noon = moment("2024-01-01T12:00:00");
  expect(compareDateTimes(noon, moment("2024-01-02T02:00:00Z"))).toBeNaN();
  expect(compareDateTimes(noon, moment("2024-01-02T02:00:01Z"))).toBe(-1);
  expect(compareDateTimes(noon, moment("2024-01-01T11:00:00Z"), 60)).toBe(0);
});

test.each([
  ["P1M", "P27D", 1],
  ["P1M", "P28D", NaN],
  ["P1M", "P32D", -1],
  ["P1Y", "P12M", 0],
  ["P1Y", "P365D", NaN],
])("%s against %s is %d", (left, right, order) => {
  expect(compareDurations(duration(left), duration(right))).toBe(order);
});
