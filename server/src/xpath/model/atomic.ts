import { formatBase64Binary, formatHexBinary } from "../../datatypes/values/binary";
import { SECONDS_PER_DAY } from "../../datatypes/values/calendar";
import { type DateTime, formatDateTime } from "../../datatypes/values/date-time";
import { Decimal } from "../../datatypes/values/decimal";
import { type Duration, type DurationKind, formatDuration } from "../../datatypes/values/duration";
import { formatDouble, formatFloat32 } from "../../datatypes/values/floating";
import { formatQName, type QName } from "../../datatypes/values/qname";
import { fail } from "../errors";
import { type Family, familyOfType } from "./type-names";

/** A value as datatypes/values has it, without its type. */
export type AtomicValue = string | number | bigint | boolean | Decimal | DateTime | Duration | QName | Uint8Array;

/** A value whose JavaScript type does not tell its XSD type. Make one with {@link atomic}. */
export class Typed<Value extends AtomicValue = AtomicValue> {
  constructor(
    /** The local name of a built-in type. */
    readonly type: string,
    readonly family: Family,
    readonly value: Value,
  ) {}
}

/** `string` is xs:string, `number` xs:double, `bigint` xs:integer, `boolean` xs:boolean and `Decimal` xs:decimal. */
export type Atomic = string | number | bigint | boolean | Decimal | Typed;

/** An item of the built-in type with this local name. The value must be valid; integer types take a Decimal too. */
export function atomic(type: string, value: AtomicValue): Atomic {
  const family = familyOfType(type);
  if (family === "integer" && value instanceof Decimal) return atomic(type, value.toBigInt());
  if (family === "decimal" && typeof value === "bigint") return Decimal.of(value);
  if (isDurationFamily(family) && isTooLong(value as Duration)) fail("FODT0002", "The duration is too long.");
  return isPlainType(type) ? (value as Atomic) : new Typed(type, family, value);
}

/** Whether a bare value is an item of this type already. */
export function isPlainType(type: string): boolean {
  return type === "string" || type === "double" || type === "integer" || type === "boolean" || type === "decimal";
}

/** The limit that XPath leaves to each processor: months, and days, fit in 64 bits. */
function isTooLong({ months, seconds }: Duration): boolean {
  return [months, seconds.toBigInt() / SECONDS_PER_DAY].some((count) => BigInt.asIntN(64, count) !== count);
}

export function untyped(text: string): Typed<string> {
  return new Typed("untypedAtomic", "untypedAtomic", text);
}

export function float(value: number): Typed<number> {
  return new Typed("float", "float", Math.fround(value));
}

export function isAtomic(item: unknown): item is Atomic {
  return typeof item !== "object" || item instanceof Typed || item instanceof Decimal;
}

export function isUntyped(item: unknown): item is Typed<string> {
  return item instanceof Typed && item.family === "untypedAtomic";
}

export function familyOf(item: Atomic): Family {
  if (typeof item === "object") return item instanceof Typed ? item.family : "decimal";
  if (typeof item === "string") return "string";
  return typeof item === "number" ? "double" : typeof item === "bigint" ? "integer" : "boolean";
}

/** The local name of the item's type. */
export function typeOf(item: Atomic): string {
  return item instanceof Typed ? item.type : familyOf(item);
}

export function valueOf(item: Atomic): AtomicValue {
  return item instanceof Typed ? item.value : item;
}

export function isNumericFamily(family: Family): boolean {
  return family === "double" || family === "integer" || family === "decimal" || family === "float";
}

export function isNumeric(item: unknown): item is Atomic {
  return isAtomic(item) && isNumericFamily(familyOf(item));
}

/** The families that compare as strings. */
export function isTextFamily(family: Family): boolean {
  return family === "string" || family === "untypedAtomic" || family === "anyURI";
}

export function isDurationFamily(family: Family): family is DurationKind {
  return family === "duration" || family === "yearMonthDuration" || family === "dayTimeDuration";
}

export function isNaNItem(item: Atomic): boolean {
  return Number.isNaN(valueOf(item));
}

/** A numeric item as a double. */
export function toDouble(item: Atomic): number {
  const value = valueOf(item);
  return typeof value === "number" ? value : value instanceof Decimal ? value.toNumber() : Number(value);
}

/** An integer or decimal item as a decimal. */
export function toDecimal(item: Atomic): Decimal {
  const value = valueOf(item) as bigint | Decimal;
  return typeof value === "bigint" ? Decimal.of(value) : value;
}

/** F&O 3.1 §19.1.2: the cast to xs:string. */
export function atomicString(item: Atomic): string {
  if (typeof item === "number") return formatDouble(item);
  if (!(item instanceof Typed)) return item.toString();
  const { family, value } = item;
  if (typeof value === "string" || typeof value === "bigint") return value.toString();
  if (typeof value === "number") return formatFloat32(value);
  if (value instanceof Uint8Array) return family === "hexBinary" ? formatHexBinary(value) : formatBase64Binary(value);
  if (isDurationFamily(family)) return formatDuration(value as Duration, family);
  return family === "QName" || family === "NOTATION" ? formatQName(value as QName) : formatDateTime(value as DateTime);
}
