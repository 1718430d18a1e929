import { isAnyUri } from "./values/any-uri";
import {
  base64BinaryLength,
  formatBase64Binary,
  formatHexBinary,
  hexBinaryLength,
  parseBase64Binary,
  parseHexBinary,
} from "./values/binary";
import {
  compareDateTimes,
  type DateTime,
  dateTimeKey,
  type DateTimeKind,
  dateTimeProblem,
  formatDateTime,
  parseDateTime,
} from "./values/date-time";
import { Decimal } from "./values/decimal";
import { decimalScanner } from "./values/decimal-scanner";
import {
  compareDurations,
  type Duration,
  durationKey,
  formatDuration,
  isDuration,
  parseDuration,
} from "./values/duration";
import { floatingKey, formatDouble, formatFloat32, isFloating, parseDouble, parseFloat32 } from "./values/floating";
import { compareNumbers, type Order } from "./values/order";
import { formatQName, parseQName, type PrefixResolver, type QName, qNameKey } from "./values/qname";
import type { XsdVersion } from "./version";

/** How the values of each primitive type are held. Integers are decimals too. */
export type PrimitiveValues = Record<DateTimeKind, DateTime> & {
  string: string;
  anyURI: string;
  boolean: boolean;
  decimal: Decimal;
  float: number;
  double: number;
  duration: Duration;
  hexBinary: Uint8Array;
  base64Binary: Uint8Array;
  QName: QName;
  NOTATION: QName;
};

export type PrimitiveName = keyof PrimitiveValues;
export type AtomicValue = PrimitiveValues[PrimitiveName];

/** A lexical space and its value space. Text reaches these with its white space already normalised. */
export interface Primitive<Value extends AtomicValue = AtomicValue> {
  /** Whether `parse` would give a value. */
  readonly isLexical: (text: string, version: XsdVersion, resolvePrefix: PrefixResolver) => boolean;
  parse(text: string, version: XsdVersion, resolvePrefix: PrefixResolver): Value | undefined;
  /** The canonical form, as XPath has it. */
  format(value: Value): string;
  /** The same for two values just when they are equal or identical. */
  key(value: Value): string;
  /** Present for the ordered types. */
  compare?(left: Value, right: Value): Order;
  /** What the length facets count in valid text. */
  readonly length?: (text: string) => number;
}

function countCodePoints(text: string): number {
  let count = text.length;
  for (let index = 0; index < text.length; index++) if ((text.charCodeAt(index) & 0xfc00) === 0xdc00) count--;
  return count;
}

function textual(isLexical: (text: string, version: XsdVersion) => boolean): Primitive<string> {
  return {
    isLexical,
    parse: (text, version) => (isLexical(text, version) ? text : undefined),
    format: (value) => value,
    key: (value) => value,
    length: countCodePoints,
  };
}

function parseBoolean(text: string): boolean | undefined {
  if (text === "true" || text === "1") return true;
  return text === "false" || text === "0" ? false : undefined;
}

function floating(parse: typeof parseDouble, format: typeof formatDouble): Primitive<number> {
  return { isLexical: isFloating, parse, format, key: floatingKey, compare: compareNumbers };
}

function dateOrTime(kind: DateTimeKind): Primitive<DateTime> {
  return {
    isLexical: (text, version) => dateTimeProblem(text, kind, version) === undefined,
    parse: (text, version) => parseDateTime(text, kind, version),
    format: formatDateTime,
    key: dateTimeKey,
    compare: compareDateTimes,
  };
}

function binary(
  measure: typeof hexBinaryLength,
  parse: typeof parseHexBinary,
  format: typeof formatHexBinary,
): Primitive<Uint8Array> {
  const isLexical = (text: string): boolean => measure(text) !== undefined;
  return { isLexical, parse, format, key: formatHexBinary, length: (text) => measure(text)! };
}

const QUALIFIED_NAME: Primitive<QName> = {
  isLexical: (text, _, resolvePrefix) => parseQName(text, resolvePrefix) !== undefined,
  parse: (text, _, resolvePrefix) => parseQName(text, resolvePrefix),
  format: formatQName,
  key: qNameKey,
};

export const PRIMITIVES: { readonly [Name in PrimitiveName]: Primitive<PrimitiveValues[Name]> } = {
  string: textual(() => true),
  anyURI: textual(isAnyUri),
  boolean: { isLexical: (text) => parseBoolean(text) !== undefined, parse: parseBoolean, format: String, key: String },
  decimal: {
    isLexical: (text) => decimalScanner.scan(text).isDecimal,
    parse: (text) => Decimal.parse(text),
    format: String,
    key: String,
    compare: (left, right) => left.compare(right),
  },
  float: floating(parseFloat32, formatFloat32),
  double: floating(parseDouble, formatDouble),
  duration: {
    isLexical: (text) => isDuration(text),
    parse: (text) => parseDuration(text),
    format: formatDuration,
    key: durationKey,
    compare: compareDurations,
  },
  dateTime: dateOrTime("dateTime"),
  date: dateOrTime("date"),
  time: dateOrTime("time"),
  gYearMonth: dateOrTime("gYearMonth"),
  gYear: dateOrTime("gYear"),
  gMonthDay: dateOrTime("gMonthDay"),
  gMonth: dateOrTime("gMonth"),
  gDay: dateOrTime("gDay"),
  hexBinary: binary(hexBinaryLength, parseHexBinary, formatHexBinary),
  base64Binary: binary(base64BinaryLength, parseBase64Binary, formatBase64Binary),
  QName: QUALIFIED_NAME,
  NOTATION: QUALIFIED_NAME,
};
