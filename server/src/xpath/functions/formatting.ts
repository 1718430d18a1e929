import { adjustToTimezone, type DateTime, instantOf } from "../../datatypes/values/date-time";
import { parseQName } from "../../datatypes/values/qname";
import { collapseWhiteSpace } from "../../datatypes/values/white-space";
import { isNCName } from "../../syntax/text/characters";
import { fail, quoted } from "../errors";
import { formatDate } from "../formatting/date";
import { type DecimalFormat, DEFAULT_DECIMAL_FORMAT } from "../formatting/decimal-format";
import { formatInteger } from "../formatting/integer";
import { formatNumber } from "../formatting/number";
import { prefixResolver } from "../grammar/token-stream";
import type { Atomic } from "../model/atomic";
import type { Context, StaticContext } from "../model/context";
import { expandedName } from "../namespaces";
import type { Library } from "./library";

/** F&O 3.1 §9.8.4.8. */
const CALENDARS = /^(A[DHMPS]|AME|BE|C[BELS]|EE|FE|ISO|JE|K[EY]|M[ES]|NS|OS|RS|S[EHS]|TE|V[ES])$/;

/** The expanded name that a string spells, if it is an EQName. */
export function nameIn(text: string, statics: StaticContext): string | undefined {
  const name = collapseWhiteSpace(text);
  const [, uri, local] = /^Q\{([^{}]*)\}(.*)$/.exec(name) ?? [];
  if (uri !== undefined) return isNCName(local) ? expandedName(uri, local) : undefined;
  const parsed = parseQName(name, prefixResolver({ namespaces: statics.namespaces }));
  return parsed && expandedName(parsed.namespace, parsed.local);
}

export function decimalFormat(name: string | undefined, statics: StaticContext): DecimalFormat {
  const key = name === undefined ? "" : nameIn(name, statics);
  const format = key === undefined ? undefined : statics.decimalFormats?.get(key);
  if (!format && name !== undefined) fail("FODF1280", `There is no decimal format ${quoted(name)}.`);
  return { ...DEFAULT_DECIMAL_FORMAT, ...format };
}

/** The same instant in an IANA time zone such as `Europe/Lisbon`. A country code, or an unknown place, changes nothing. */
function inPlace(value: DateTime, place: string | undefined): DateTime {
  if (!place?.includes("/") || value.timezone === undefined) return value;
  try {
    const format = new Intl.DateTimeFormat("en", { timeZone: place, timeZoneName: "longOffset" });
    const [, sign, hours = 0, minutes = 0] =
      /([+-])(\d\d):(\d\d)/.exec(format.format(instantOf(value, 0).toNumber() * 1000)) ?? [];
    return adjustToTimezone(value, (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes))) ?? value;
  } catch (error) {
    if (error instanceof RangeError) return value;
    throw error;
  }
}

function formatMoment(
  this: Context,
  value: DateTime,
  picture: string,
  language?: string,
  calendar: string = "AD",
  place?: string,
): string {
  const name = nameIn(calendar, this.run.statics);
  if (name === undefined || (isNCName(name) && !CALENDARS.test(name)))
    fail("FOFD1340", `${quoted(calendar)} is not a calendar.`);
  // The specification has a result say so when it is not in the language or the calendar that was asked for.
  const isKnown = name === "AD" || name === "ISO";
  const notes = (!language || /^en\b/i.test(language) ? "" : "[Language: en]") + (isKnown ? "" : "[Calendar: AD]");
  return notes + formatDate(inPlace(value, place), picture, isKnown ? name : "AD");
}

/** F&O 3.1 §4.6, §4.7 and §9.8. */
export const FORMATTING: Library = {
  "format-integer(integer?, string [, string?]) as string": (value: bigint | undefined, picture: string) =>
    value === undefined ? "" : formatInteger(value, picture),
  "format-number(numeric?, string [, string?]) as string"(value: Atomic = NaN, picture: string, name?: string) {
    return formatNumber(value, picture, decimalFormat(name, this.run.statics));
  },
  ...Object.fromEntries(
    ["dateTime", "date", "time"].flatMap((kind) => [
      [`format-${kind}(${kind}?, string) as string?`, formatMoment],
      [`format-${kind}(${kind}?, string, string?, string?, string?) as string?`, formatMoment],
    ]),
  ),
};
