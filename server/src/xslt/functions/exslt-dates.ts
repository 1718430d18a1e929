/** The part of EXSLT's dates that reads the clock and takes a date apart, which docbook-xsl's time stamps need. */
import { succeeds } from "../../xpath/errors";
import { formatDate } from "../../xpath/formatting/date";
import type { DateTime } from "../../datatypes/values/date-time";
import { atomic, type Atomic, atomicString, valueOf } from "../../xpath/model/atomic";
import { cast } from "../../xpath/model/cast";
import type { Context } from "../../xpath/model/context";
import { defineFunctions } from "./define";

const DAY = ["dateTime", "date"];
const MONTH = [...DAY, "gYearMonth", "gMonth", "gMonthDay"];
const TIME = ["dateTime", "time"];

/** Each function's picture for `format-dateTime`, and the types that have such a part. */
const PARTS: Readonly<Record<string, readonly [string, readonly string[]]>> = {
  year: ["[Y]", [...DAY, "gYearMonth", "gYear"]],
  "month-in-year": ["[M]", MONTH],
  "month-name": ["[MNn]", MONTH],
  "month-abbreviation": ["[MNn,3-3]", MONTH],
  "week-in-year": ["[W]", DAY],
  "day-in-year": ["[d]", DAY],
  "day-in-month": ["[D]", [...DAY, "gMonthDay", "gDay"]],
  "day-in-week": ["[F1]", DAY],
  "day-name": ["[FNn]", DAY],
  "day-abbreviation": ["[FNn,3-3]", DAY],
  "hour-in-day": ["[H]", TIME],
  "minute-in-hour": ["[m]", TIME],
  "second-in-minute": ["[s].[f]", TIME],
};

function now({ run }: Context): string {
  return atomicString(atomic("dateTime", run.session.now)).replace(/\.\d+/, "");
}

function read(text: string, types: readonly string[]): Atomic | undefined {
  const type = types.find((each) => succeeds(() => cast(text, each)));
  return type === undefined ? undefined : cast(text, type);
}

function converter(type: string, from: readonly string[]): (this: Context, text?: string) => string {
  return function (text) {
    const value = read(text ?? now(this), from);
    return value === undefined ? "" : atomicString(cast(value, type));
  };
}

export const DATES = defineFunctions("http://exslt.org/dates-and-times", {
  "date-time() pure"() {
    return now(this);
  },
  "date([string]) pure": converter("date", DAY),
  "time([string]) pure": converter("time", TIME),
  ...Object.fromEntries(
    Object.entries(PARTS).map(([name, [picture, types]]) => [
      `${name}([string]) pure`,
      function (this: Context, text?: string) {
        const value = read(text ?? now(this), types);
        const part = value === undefined ? undefined : formatDate(valueOf(value) as DateTime, picture, "ISO");
        if (picture.includes("Nn")) return part ?? "";
        // EXSLT's week starts on Sunday.
        return name === "day-in-week" ? (Number(part) % 7) + 1 : Number(part);
      },
    ]),
  ),
});
