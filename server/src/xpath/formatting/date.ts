import { calendarDay, dayNumber } from "../../datatypes/values/calendar";
import type { DateTime } from "../../datatypes/values/date-time";
import { fail, quoted } from "../errors";
import { isDigit, NO_GROUPING, reversed, zeroOf } from "./digits";
import { DAY_NAMES, MONTH_NAMES } from "./english";
import { formatDigits, formatNatural, parseDigitPattern } from "./integer";

const DATE_COMPONENTS = "YMDdFWwE";
const TIME_COMPONENTS = "HhPmsf";
const DEFAULT_TOKENS = new Map(
  Object.entries({ F: "n", P: "n", C: "n", E: "n", m: "01", s: "01", Z: "01:01", z: "01:01" }),
);

/** The letter of each whole hour from -12 to +12. */
const MILITARY_ZONES = "YXWVUTSRQPONZABCDEFGHIKLM";

/** No picture needs more, and padding to any width that can be written would exhaust the memory. */
const MAX_WIDTH = 10_000;

/** A variable marker, such as `[MNn,*-3]`. */
interface Marker {
  readonly component: string;
  readonly token: string;
  readonly modifier: string;
  readonly least: number | undefined;
  readonly most: number | undefined;
}

/** F&O 3.1 §9.8.4, in English and the Gregorian calendar. */
export function formatDate(value: DateTime, picture: string, calendar: string): string {
  return picture.replace(/\[\[|\]\]|\[([^\]]*)\]|[[\]]/g, (found, inside: string | undefined) => {
    if (inside !== undefined) return formatComponent(value, parseMarker(inside), calendar);
    return found.length === 2 ? found[0] : fail("FOFD1340", `The picture has a lone ${found}. Double it to print one.`);
  });
}

function parseMarker(text: string): Marker {
  const compact = text.replace(/[ \t\r\n]/g, "");
  const comma = compact.includes(",") ? compact.lastIndexOf(",") : compact.length;
  const head = /^([YMDdFWwHhPmsfZzCE])(?:(.+?)([atco])?)?$/su.exec(compact.slice(0, comma));
  const width = /^(?:,(?:\*|(\d+))(?:-(?:\*|(\d+)))?)?$/.exec(compact.slice(comma));
  const [least, most] = [width?.[1], width?.[2]].map((digits) =>
    digits === undefined ? undefined : Math.min(Number(digits), MAX_WIDTH),
  );
  if (!head || !width || least === 0 || (most ?? Infinity) < (least ?? 1)) {
    fail("FOFD1340", `${quoted(`[${text}]`)} is not a part of a date or time, such as [Y0001], [MNn] or [D].`);
  }
  const [, component, token = DEFAULT_TOKENS.get(component) ?? "1", modifier = ""] = head;
  return { component, token, modifier, least, most };
}

function formatComponent(value: DateTime, marker: Marker, calendar: string): string {
  const { component, token } = marker;
  const lacking = value.kind === "time" ? DATE_COMPONENTS : value.kind === "date" ? TIME_COMPONENTS : "";
  if (lacking.includes(component)) fail("FOFD1350", `An xs:${value.kind} has no part [${component}].`);
  if (component === "Z" || component === "z") return formatZone(value.timezone, marker);
  if (component === "f") return formatFraction(value.second.toString().split(".")[1] ?? "0", marker);
  if (component === "P") return formatName(value.hour < 12 ? "Am" : "Pm", marker);
  if (component === "C") return formatName(calendar, marker);
  if (component === "E") return formatName(value.year > 0 ? "AD" : "BC", marker);
  const number = numberOf(value, component);
  const names = component === "M" ? MONTH_NAMES : component === "F" ? DAY_NAMES : undefined;
  if (!/^(N|n|Nn)$/.test(token)) return formatWhole(number, marker);
  return names
    ? formatName(names[number - 1], marker)
    : formatWhole(number, { ...marker, token: DEFAULT_TOKENS.get(component) ?? "1" });
}

function numberOf({ year, month, day, hour, minute, second }: DateTime, component: string): number {
  const days = dayNumber(year, month, day);
  // Day 0 was a Thursday, and an ISO 8601 week belongs to the year and the month of its Thursday.
  const weekday = (((days + 3) % 7) + 7) % 7;
  const thursday = days - weekday + 3;
  const numbers: Record<string, () => number> = {
    Y: () => Math.abs(year),
    M: () => month,
    D: () => day,
    d: () => days - dayNumber(year, 1, 1) + 1,
    F: () => weekday + 1,
    W: () => Math.floor((thursday - dayNumber(calendarDay(thursday).year, 1, 1)) / 7) + 1,
    w: () => Math.ceil(calendarDay(thursday).day / 7),
    H: () => hour,
    h: () => hour % 12 || 12,
    m: () => minute,
    s: () => Number(second.toBigInt()),
  };
  return numbers[component]();
}

function formatName(name: string, { token, least = 0, most }: Marker): string {
  const cased = token === "N" ? name.toUpperCase() : token === "n" ? name.toLowerCase() : name;
  // A name that does not fit takes its usual abbreviation of three letters, if that is allowed.
  const length = most !== undefined && name.length > most ? Math.min(most, Math.max(least, 3)) : name.length;
  return cased.slice(0, length).padEnd(least);
}

function formatWhole(number: number, { component, token, modifier, least = 0, most }: Marker): string {
  const pattern = isDigit(token) ? parseDigitPattern(token, "FOFD1340") : undefined;
  const yearDigits =
    most === undefined ? (pattern && pattern.width > 1 && least <= pattern.width ? pattern.width : Infinity) : most;
  const value = BigInt(component === "Y" ? number % 10 ** yearDigits : number);
  if (!pattern) return formatNatural(value, token, modifier === "o").padEnd(least);
  return formatDigits(value, { ...pattern, least: Math.max(least, pattern.least) }, modifier === "o");
}

/** §9.8.4.5: a fraction is an integer seen in a mirror. */
function formatFraction(digits: string, { token, least, most }: Marker): string {
  const pattern = parseDigitPattern(isDigit(token) ? reversed(token) : "1", "FOFD1340");
  const fewest = Math.max(least ?? 0, pattern.least);
  const unstated = pattern.width === 1 || least !== undefined ? Infinity : pattern.width;
  const kept = digits.slice(0, Math.max(most ?? unstated, pattern.width, fewest));
  return reversed(formatDigits(BigInt(reversed(kept)), { ...pattern, least: fewest }, false));
}

/** §9.8.4.6. */
function formatZone(zone: number | undefined, { component, token, modifier }: Marker): string {
  if (token === "Z" && component === "Z") {
    const letter = zone === undefined ? "J" : MILITARY_ZONES[zone / 60 + 12];
    if (letter) return letter;
  }
  if (zone === undefined) return "";
  if (zone === 0 && modifier === "t") return "Z";
  const [, before, separator, after] = /^(\p{Nd}+)(?:([^\p{L}\p{N}])(\p{Nd}+))?$/u.exec(token) ?? ["", "01", ":", "01"];
  const width = [...before].length;
  const hours = Math.floor(Math.abs(zone) / 60);
  const minutes = Math.abs(zone) % 60;
  const digits = (number: number, least: number): string =>
    NO_GROUPING.apply(String(number).padStart(least, "0"), zeroOf(before));
  let offset: string;
  if (after) offset = digits(hours, width) + separator + digits(minutes, 2);
  else if (width > 2) offset = digits(hours * 100 + minutes, width);
  else offset = digits(hours, width) + (minutes === 0 ? "" : `:${digits(minutes, 2)}`);
  return (component === "z" ? "GMT" : "") + (zone < 0 ? "-" : "+") + offset;
}
