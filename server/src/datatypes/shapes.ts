/** What a value of each built-in type looks like, in words that follow "must". */
import type { BuiltinAtomic } from "./builtins";
import { daysInMonth } from "./values/calendar";
import { type DateTimeKind, dateTimeProblem } from "./values/date-time";
import { dateTimeScanner, LAYOUTS } from "./values/date-time-scanner";
import type { XsdVersion } from "./version";

const NAME_START = 'starts with a letter or "_"';
const QUALIFIED_NAME = "a name with or without a prefix, such as p:item";
const FLOATING = "a number such as 12.5 or 1.25E3";

/** A type that is not here has its base's shape. */
const SHAPES = new Map([
  ["anySimpleType", "text"],
  ["language", "a language code such as en or pt-BR"],
  ["NMTOKEN", 'one word of letters, digits, ".", "-", "_" and ":"'],
  ["Name", `a name that ${NAME_START} and goes on with letters, digits, ".", "-", "_" and ":"`],
  ["NCName", `a name that ${NAME_START} and goes on with letters, digits, ".", "-" and "_"`],
  ["anyURI", "a URI such as https://example.org/a%20b or docs/page.xml#top"],
  ["boolean", "true, false, 1 or 0"],
  ["decimal", "a decimal number such as 1234.5"],
  ["integer", "a whole number"],
  ["float", FLOATING],
  ["double", FLOATING],
  ["duration", "a duration such as P1Y2M3D or PT4H30M"],
  ["yearMonthDuration", "a duration in years and months such as P1Y6M"],
  ["dayTimeDuration", "a duration in days and time such as P3DT4H30M"],
  ["dateTime", "a date and time such as 2025-12-31T23:59:00 (YYYY-MM-DDThh:mm:ss)"],
  ["dateTimeStamp", "a date and time with a time zone such as 2025-12-31T23:59:00Z"],
  ["date", "a date such as 2025-12-31 (YYYY-MM-DD)"],
  ["time", "a time such as 23:59:00 (hh:mm:ss)"],
  ["gYearMonth", "a year and month such as 2025-12 (YYYY-MM)"],
  ["gYear", "a year such as 2025 (YYYY)"],
  ["gMonthDay", "a month and day such as --12-31 (--MM-DD)"],
  ["gMonth", "a month such as --12 (--MM)"],
  ["gDay", "a day of the month such as ---31 (---DD)"],
  ["hexBinary", "pairs of hexadecimal digits such as 0FB7"],
  ["base64Binary", 'Base64 data in groups of four characters, padded with "=", such as SGk='],
  ["QName", QUALIFIED_NAME],
  ["NOTATION", QUALIFIED_NAME],
]);

/** `a date such as 2025-12-31 (YYYY-MM-DD)`. */
export function describeShape(type: BuiltinAtomic): string {
  return SHAPES.get(type.name) ?? describeShape(type.base!);
}

/** For normalised text that fails `isLexical`: `must be a whole number`, `must have a month from 01 to 12`. */
export function shapeRequirement(type: BuiltinAtomic, text: string, version: XsdVersion): string {
  const field = type.primitive in LAYOUTS ? fieldInRange(text, type.primitive as DateTimeKind, version) : undefined;
  return field ? `must have ${field}` : `must be ${describeShape(type)}`;
}

function fieldInRange(text: string, kind: DateTimeKind, version: XsdVersion): string | undefined {
  switch (dateTimeProblem(text, kind, version)) {
    case "year-zero":
      return "a year other than 0000";
    case "year-size":
      return "a year of at most 13 digits";
    case "month":
      return "a month from 01 to 12";
    case "day":
      return `a day from 01 to ${daysInMonth(dateTimeScanner.year, dateTimeScanner.month)}`;
    case "time":
      return "a time from 00:00:00 to 23:59:59";
    case "timezone":
      return "a time zone from -14:00 to +14:00";
    default:
      return undefined;
  }
}
