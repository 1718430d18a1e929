import { type DateTime, parseDateTime } from "../../datatypes/values/date-time";
import { collapseWhiteSpace } from "../../datatypes/values/white-space";
import { fail, quoted } from "../errors";
import { DAY_NAMES, MONTH_NAMES } from "../formatting/english";

const ZONE_HOURS = new Map(
  Object.entries({ ut: 0, utc: 0, gmt: 0, est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 }),
);

/** The grammar of F&O 3.1 §9.9.1, for collapsed text in lower case. */
function grammar(): { forms: RegExp[]; months: string[] } {
  const months = MONTH_NAMES.map((name) => name.slice(0, 3).toLowerCase());
  const dayName = `(?:(?:${DAY_NAMES.flatMap((name) => [name, name.slice(0, 3)]).join("|")}),? )?`.toLowerCase();
  const zoneName = [...ZONE_HOURS.keys()].join("|");
  const offset = `(?<sign>[+-])(?<zoneHour>\\d\\d??):?(?<zoneMinute>\\d\\d)?(?: ?\\( ?(?:${zoneName}) ?\\))?`;
  const clock = "(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d(?:\\.\\d+)?))?";
  const time = `${clock}(?: ?(?:(?<zone>${zoneName})|${offset}))?`;
  const [day, month, year] = ["(?<day>\\d\\d?)", `(?<month>${months.join("|")})`, "(?<year>\\d\\d(?:\\d\\d)?)"];
  const gap = "(?: ?- ?| )";
  const forms = [`${day}${gap}${month}${gap}${year} ${time}`, `${month}${gap}${day} ${time} ${year}`];
  return { forms: forms.map((form) => new RegExp(`^${dayName}${form}$`)), months };
}

let known: ReturnType<typeof grammar> | undefined;

export function parseIetfDate(text: string): DateTime {
  const { forms, months } = (known ??= grammar());
  const lower = collapseWhiteSpace(text).toLowerCase();
  const fields = forms.map((form) => form.exec(lower)?.groups).find(Boolean);
  const value = fields && parseDateTime(lexicalForm(fields, months.indexOf(fields.month) + 1), "dateTime");
  return value ?? fail("FORG0010", `${quoted(text)} is not a date like "Wed, 06 Jun 1994 07:29:35 GMT".`);
}

function lexicalForm(fields: Partial<Record<string, string>>, month: number): string {
  const two = (digits: string | number = 0): string => String(digits).padStart(2, "0");
  const { year = "", day, hour, minute, second, zone = "ut", zoneMinute } = fields;
  const namedHours = ZONE_HOURS.get(zone)!;
  const { sign = "-", zoneHour = -namedHours } = fields;
  const date = `${year.padStart(4, "19")}-${two(month)}-${two(day)}`;
  return `${date}T${two(hour)}:${two(minute)}:${two(second)}${sign}${two(zoneHour)}:${two(zoneMinute)}`;
}
