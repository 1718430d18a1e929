import { divideIntegers } from "./decimal";

// The proleptic Gregorian calendar, with a year 0. Days are counted from 1970-01-01.

export interface CalendarDay {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export const SECONDS_PER_DAY = 86_400n;

/** Years have at most 13 digits, which keeps a count of days exact in a double. XSD asks for at least 4. */
export const MAX_YEAR = 9_999_999_999_999;

const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const DAYS_PER_CYCLE = 146_097;
const YEARS_PER_CYCLE = 400;
const DAYS_BEFORE_1970 = 719_528;

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function daysInMonth(year: number, month: number): number {
  return month === 2 && isLeapYear(year) ? 29 : MONTH_LENGTHS[month - 1];
}

export function dayNumber(year: number, month: number, day: number): number {
  const leapDays = Math.ceil(year / 4) - Math.ceil(year / 100) + Math.ceil(year / 400);
  let days = year * 365 + leapDays - DAYS_BEFORE_1970 + day - 1;
  for (let earlier = 1; earlier < month; earlier++) days += daysInMonth(year, earlier);
  return days;
}

export function calendarDay(days: number): CalendarDay {
  // The estimate is at most a year out.
  let year = Math.floor(((days + DAYS_BEFORE_1970) / DAYS_PER_CYCLE) * YEARS_PER_CYCLE) + 1;
  while (dayNumber(year, 1, 1) > days) year--;
  let day = days - dayNumber(year, 1, 1) + 1;
  let month = 1;
  for (; day > daysInMonth(year, month); month++) day -= daysInMonth(year, month);
  return { year, month, day };
}

/** The day number of the date so many months on. A day past the end of that month becomes its last. */
export function dayNumberAfterMonths(start: CalendarDay, months: bigint): bigint {
  const monthsPerCycle = BigInt(YEARS_PER_CYCLE * 12);
  const total = BigInt(start.year) * 12n + BigInt(start.month - 1) + months;
  const cycles = divideIntegers(total, monthsPerCycle, "floor");
  const rest = Number(total - cycles * monthsPerCycle);
  const year = Math.floor(rest / 12);
  const month = (rest % 12) + 1;
  const day = Math.min(start.day, daysInMonth(year, month));
  return cycles * BigInt(DAYS_PER_CYCLE) + BigInt(dayNumber(year, month, day));
}
