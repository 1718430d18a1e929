/** Dates, times and durations as people write them. */
import { daysInMonth } from "../../../datatypes/values/calendar";
import { asGuess, type Reading } from "./reading";

const MONTHS = "January February March April May June July August September October November December".split(" ");
const WEEKDAY = /^(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?\.?,? /i;
const TIME =
  /^(\d\d?)(?::(\d\d?)(?::(\d\d?)([.,]\d+)?)?)? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt)?(?:([-+]\d\d?):?(\d\d)?)?$/i;
const DATE_AND_TIME = /^(.*?\d)(?:,? (?:at )?|[T_])(\d\d?(?::\d| ?[ap]\.?m).*)$/i;
/** Two digits are read as a year of the hundred that start here. */
const FIRST_SHORT_YEAR = 1950;

function twoDigits(number: string | number): string {
  return String(number).padStart(2, "0");
}

function monthNumber(field: string): number {
  if (/^\d\d?$/.test(field)) return Number(field) <= 12 ? Number(field) : 0;
  return field.length < 3 ? 0 : MONTHS.findIndex((name) => name.toLowerCase().startsWith(field.toLowerCase())) + 1;
}

function fieldsOf(text: string): string[] {
  return text
    .replace(WEEKDAY, "")
    .replace(/(?<=\d)(st|nd|rd|th)\b( of)?/i, "")
    .split(/[-/., ]+/);
}

function date(year: string, month: string, day: string): Reading[] {
  const number = monthNumber(month);
  if (!/^(\d\d){1,2}$/.test(year) || number === 0 || !/^\d\d?$/.test(day)) return [];
  const isShort = year.length === 2;
  const full = isShort ? FIRST_SHORT_YEAR + ((Number(year) + 100 - (FIRST_SHORT_YEAR % 100)) % 100) : Number(year);
  if (Number(day) < 1 || Number(day) > daysInMonth(full, number)) return [];
  const text = `${isShort ? full : year}-${twoDigits(number)}-${twoDigits(day)}`;
  return [{ text, isGuess: isShort, gloss: `${Number(day)} ${MONTHS[number - 1]} ${full}` }];
}

function days(text: string): Reading[] {
  const fields = /^(\d{4})(\d\d)(\d\d)$/.exec(text)?.slice(1) ?? fieldsOf(text);
  if (fields.length !== 3) return [];
  const [first, second, third] = fields;
  if (first.length === 4 && /^\d/.test(first)) {
    const inOrder = date(first, second, third);
    return inOrder.length > 0 ? inOrder : date(first, third, second).map(asGuess);
  }
  const yearFirst = third.length <= 2 ? date(first, second, third) : [];
  return [...date(third, first, second), ...date(third, second, first), ...yearFirst];
}

export function timeReadings(text: string): Reading[] {
  const [, hour, minute, second = "0", fraction = "", half, utc, zoneHour, zoneMinute = "00"] = TIME.exec(text) ?? [];
  if (hour === undefined || (minute === undefined && !half) || (half && Number(hour) > 12)) return [];
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  const zone = zoneHour ? `${zoneHour[0]}${twoDigits(zoneHour.slice(1))}:${zoneMinute}` : utc ? "Z" : "";
  return [{ text: [hours, minute ?? 0, second].map(twoDigits).join(":") + fraction.replace(",", ".") + zone }];
}

/** The readings of each part of a text that has a date, a time or both. */
function split(written: string): { dates: Reading[]; times: Reading[] | undefined } {
  const text = written.replace(/^(\d{8})T(\d\d)(\d\d)(\d\d)/, "$1T$2:$3:$4");
  const [, day, time] = DATE_AND_TIME.exec(text) ?? [];
  return day === undefined ? { dates: days(text), times: undefined } : { dates: days(day), times: timeReadings(time) };
}

export function dateReadings(text: string): Reading[] {
  const { dates, times } = split(text);
  return times ? dates.map(asGuess) : dates;
}

export function dateTimeReadings(text: string): Reading[] {
  const { dates, times = [{ text: "00:00:00", isGuess: true }] } = split(text);
  return dates.flatMap((day) =>
    times.map((time) => ({ ...day, text: `${day.text}T${time.text}`, isGuess: day.isGuess || time.isGuess })),
  );
}

export function timeOfDayReadings(text: string): Reading[] {
  return split(text).times?.map(asGuess) ?? timeReadings(text);
}

/** For gYear and its kin. `shape` is the part of `YYYY-MM-DD` that the type keeps, after its leading hyphens. */
export function partialDateReadings(text: string, shape: "YYYY" | "YYYY-MM" | "--MM" | "--MM-DD" | "---DD"): Reading[] {
  const cut = ({ text: whole, isGuess }: Reading): Reading => {
    const [year, month, day] = whole.split("-");
    return { text: shape.replace("YYYY", year).replace("MM", month).replace("DD", day), isGuess };
  };
  const whole = split(text).dates;
  if (whole.length > 0) return whole.map(cut).map(asGuess);
  const fields = fieldsOf(text.replace(/^--+|--$/g, ""));
  if (fields.length !== shape.match(/\w+/g)!.length) return [];
  // The fields that the type lacks are filled from a leap year's longest month.
  const read = ([first, second]: string[]): Reading[] => {
    if (shape === "--MM") return date("2000", first, "1");
    if (shape === "---DD") return date("2000", "1", first);
    return shape === "--MM-DD" ? date("2000", first, second) : date(first, second ?? "1", "1");
  };
  return [...read(fields), ...read(fields.toReversed())].map(cut);
}

const UNITS: readonly (readonly [name: RegExp, designator: string, factor?: number])[] = [
  [/^(y|yrs?|years?)$/, "Y"],
  [/^(mos?|months?)$/, "M"],
  [/^(w|wks?|weeks?)$/, "D", 7],
  [/^(d|days?)$/, "D"],
  [/^(h|hrs?|hours?)$/, "TH"],
  [/^(m|mins?|minutes?)$/, "TM"],
  [/^(s|secs?|seconds?)$/, "TS"],
];

export function durationReadings(text: string): Reading[] {
  const clock = /^(\d+):(\d\d):(\d\d(?:\.\d+)?)$/.exec(text);
  if (clock)
    return [
      {
        text: `PT${clock
          .slice(1)
          .map((field, at) => field.replace(/^0+(?=\d)/, "") + "HMS"[at])
          .join("")}`,
      },
    ];
  if (/^-?p(\d+y)?(\d+m)?(\d+d)?(t[\d.hms]+)?$/i.test(text)) return [{ text: text.toUpperCase() }];
  const words = text.toLowerCase().replace(/^p/, "");
  const terms = [...words.matchAll(/(\d{1,9}(?:\.\d{1,6})?) ?([a-z]+)(?:,? (?:and )?)?/g)];
  if (terms.length === 0 || terms.map(([term]) => term).join("") !== words) return [];
  const parts = { date: "", time: "" };
  for (const [, amount, unit] of terms) {
    const [, designator, factor] = UNITS.find(([name]) => name.test(unit)) ?? [];
    if (designator === undefined) return [];
    parts[designator.length > 1 ? "time" : "date"] +=
      `${factor ? Number(amount) * factor : amount}${designator.at(-1)}`;
  }
  const reading = { text: `P${parts.date}${parts.time && `T${parts.time}`}` };
  // An "m" is minutes only beside hours or seconds.
  const isAmbiguous = terms.some(([, , unit]) => unit === "m") && !/[HS]/.test(parts.time);
  return isAmbiguous ? [reading, { text: reading.text.replace("T", "") }] : [reading];
}
