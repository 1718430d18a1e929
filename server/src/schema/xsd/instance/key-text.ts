/** Turns the key of a value (datatypes/typed-value.ts) back into a text that has this value. */
import { formatBase64Binary, parseHexBinary } from "../../../datatypes/values/binary";
import {
  addDuration,
  convertDateTime,
  dateTimeAt,
  dateTimeKey,
  type DateTimeKind,
  formatDateTime,
} from "../../../datatypes/values/date-time";
import { LAYOUTS } from "../../../datatypes/values/date-time-scanner";
import { Decimal } from "../../../datatypes/values/decimal";
import { formatDuration } from "../../../datatypes/values/duration";

/** In minutes: UTC, then every quarter of an hour. A date keeps its time zone, which its key holds only as a shift. */
const ZONES = [0, ...Array.from({ length: 113 }, (_, index) => (index - 56) * 15)];

/** A qualified name has no text without a prefix, so its key keeps its U+0000. */
export function writtenForm(key: string): string {
  return key.includes("\0") ? key.split("\0 ").map(writtenAtom).join(" ") : key;
}

function writtenAtom(key: string): string {
  const [, primitive, text] = /^\0(\w+) ([^]*)$/.exec(key) ?? [];
  if (primitive === undefined) return key === "\0" ? "" : key;
  if (primitive in LAYOUTS) return writtenMoment(text, primitive as DateTimeKind) ?? key;
  switch (primitive) {
    case "QName":
    case "NOTATION":
      return key;
    case "float":
    case "double":
      return text.replace("Infinity", "INF");
    case "base64Binary":
      return formatBase64Binary(parseHexBinary(text)!);
    case "duration": {
      const [months, seconds] = text.split("M");
      return formatDuration({ months: BigInt(months), seconds: Decimal.parse(seconds)! });
    }
    default:
      return text;
  }
}

function writtenMoment(key: string, kind: DateTimeKind): string | undefined {
  const isZoned = key.endsWith("Z");
  const instant = Decimal.parse(key.replace("Z", ""))!;
  for (const zone of isZoned ? ZONES : [0]) {
    const moment = addDuration(dateTimeAt(0, zone), { months: 0n, seconds: instant });
    const value = moment && convertDateTime({ ...moment, timezone: isZoned ? zone : undefined }, kind);
    if (value && dateTimeKey(value) === key) return formatDateTime(value);
  }
  return undefined;
}
