import type { XsdVersion } from "../version";
import { daysInMonth, MAX_YEAR } from "./calendar";
import { Mark } from "./marks";

export type DateTimeKind = "dateTime" | "date" | "time" | "gYearMonth" | "gYear" | "gMonthDay" | "gMonth" | "gDay";

/** What is wrong with a date or time: its shape, or the field that is out of range. */
export type DateTimeProblem = "shape" | "year-zero" | "year-size" | "month" | "day" | "time" | "timezone";

export interface Layout {
  readonly year: boolean;
  readonly month: boolean;
  readonly day: boolean;
  readonly time: boolean;
}

export const LAYOUTS: Readonly<Record<DateTimeKind, Layout>> = {
  dateTime: { year: true, month: true, day: true, time: true },
  date: { year: true, month: true, day: true, time: false },
  time: { year: false, month: false, day: false, time: true },
  gYearMonth: { year: true, month: true, day: false, time: false },
  gYear: { year: true, month: false, day: false, time: false },
  gMonthDay: { year: false, month: true, day: true, time: false },
  gMonth: { year: false, month: true, day: false, time: false },
  gDay: { year: false, month: false, day: true, time: false },
};

/** Stands in for a missing year. It is a leap year, so --02-29 exists. */
export const REFERENCE_YEAR = 1972;

export const MAX_TIMEZONE_MINUTES = 14 * 60;

/** Reads a date or time into its own fields, so that checking one allocates nothing. */
class DateTimeScanner {
  year = 0;
  month = 0;
  day = 0;
  hour = 0;
  minute = 0;
  /** Where the seconds, with their fraction, lie in the text. */
  secondStart = 0;
  secondEnd = 0;
  timezone: number | undefined = undefined;

  private text = "";
  private position = 0;
  private wellShaped = true;

  scan(text: string, layout: Layout, version: XsdVersion): DateTimeProblem | undefined {
    this.text = text;
    this.position = 0;
    this.wellShaped = true;
    this.readDate(layout);
    const timeInRange = this.readTime(layout);
    const timezoneInRange = this.readTimezone();
    if (!this.wellShaped || this.position !== text.length) return "shape";
    if (this.year === 0 && version === "1.0") return "year-zero";
    if (Math.abs(this.year) > MAX_YEAR) return "year-size";
    if (this.month < 1 || this.month > 12) return "month";
    if (this.day < 1 || this.day > daysInMonth(this.year, this.month)) return "day";
    if (!timeInRange) return "time";
    return timezoneInRange ? undefined : "timezone";
  }

  private readDate(layout: Layout): void {
    this.year = REFERENCE_YEAR;
    this.month = this.day = 1;
    if (layout.year) this.readYear();
    else if (!layout.time) this.expect(Mark.Minus);
    if (layout.month) this.month = this.twoDigitsAfter(Mark.Minus);
    else if (layout.day) this.expect(Mark.Minus);
    if (layout.day) this.day = this.twoDigitsAfter(Mark.Minus);
  }

  private readYear(): void {
    const negative = this.accept(Mark.Minus);
    const start = this.position;
    const year = this.number();
    const length = this.position - start;
    if (length < 4 || (length > 4 && this.text.charCodeAt(start) === Mark.Zero)) this.wellShaped = false;
    this.year = negative ? 0 - year : year;
  }

  private readTime(layout: Layout): boolean {
    this.hour = this.minute = this.secondStart = this.secondEnd = 0;
    if (!layout.time) return true;
    if (layout.day) this.expect(Mark.T);
    this.hour = this.twoDigits();
    this.minute = this.twoDigitsAfter(Mark.Colon);
    this.secondStart = this.position + 1;
    const second = this.twoDigitsAfter(Mark.Colon);
    const fraction = this.accept(Mark.Point) ? this.number() : 0;
    this.secondEnd = this.position;
    if (this.hour === 24) return this.minute === 0 && second === 0 && fraction === 0;
    return this.hour < 24 && this.minute < 60 && second < 60;
  }

  private readTimezone(): boolean {
    this.timezone = this.accept(Mark.Z) ? 0 : undefined;
    if (this.timezone === 0 || this.position >= this.text.length) return true;
    const negative = this.accept(Mark.Minus);
    if (!negative) this.expect(Mark.Plus);
    const hours = this.twoDigits();
    const minutes = this.twoDigitsAfter(Mark.Colon);
    const offset = hours * 60 + minutes;
    this.timezone = negative ? 0 - offset : offset;
    return minutes < 60 && offset <= MAX_TIMEZONE_MINUTES;
  }

  private twoDigitsAfter(separator: number): number {
    this.expect(separator);
    return this.twoDigits();
  }

  private twoDigits(): number {
    const { text, position } = this;
    this.position += 2;
    const tens = position + 1 < text.length ? text.charCodeAt(position) - Mark.Zero : -1;
    const ones = tens < 0 ? -1 : text.charCodeAt(position + 1) - Mark.Zero;
    if (tens > 9 || ones < 0 || ones > 9) this.wellShaped = false;
    return tens * 10 + ones;
  }

  private number(): number {
    const { text, position: start } = this;
    let position = start;
    let value = 0;
    for (; position < text.length; position++) {
      const digit = text.charCodeAt(position) - Mark.Zero;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    if (position === start) this.wellShaped = false;
    this.position = position;
    return value;
  }

  private expect(code: number): void {
    if (!this.accept(code)) this.wellShaped = false;
  }

  private accept(code: number): boolean {
    if (this.position >= this.text.length || this.text.charCodeAt(this.position) !== code) return false;
    this.position++;
    return true;
  }
}

/** Its fields hold until the next scan. */
export const dateTimeScanner = new DateTimeScanner();
