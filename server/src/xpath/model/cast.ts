import { BUILTIN_ATOMICS, BUILTIN_LISTS, parseBuiltin } from "../../datatypes/builtins";
import { convertDateTime, type DateTime, type DateTimeKind, dateTimeProblem } from "../../datatypes/values/date-time";
import { LAYOUTS } from "../../datatypes/values/date-time-scanner";
import { Decimal } from "../../datatypes/values/decimal";
import { decimalScanner } from "../../datatypes/values/decimal-scanner";
import { convertDuration, type Duration } from "../../datatypes/values/duration";
import { parseDouble, parseFloat32, shortestFloat32 } from "../../datatypes/values/floating";
import { type PrefixResolver, splitQName } from "../../datatypes/values/qname";
import { collapseWhiteSpace, splitList } from "../../datatypes/values/white-space";
import { fail, quoted } from "../errors";
import {
  type Atomic,
  atomic,
  atomicString,
  type AtomicValue,
  familyOf,
  isDurationFamily,
  isNumericFamily,
  toDecimal,
  toDouble,
  typeOf,
  valueOf,
} from "./atomic";
import { describeItem, itemBoolean } from "./items";
import { type Family, familyOfType } from "./type-names";

/** F&O 3.1 §19: the cast to an atomic or union type, named by its local name. */
export function cast(item: Atomic, type: string, resolvePrefix?: PrefixResolver): Atomic {
  if (typeOf(item) === type) return item;
  const from = familyOf(item);
  if (type === "numeric") return isNumericFamily(from) ? item : cast(item, "double");
  if (type === "error") invalid(item, type);
  const to = familyOfType(type);
  if (to === "untypedAtomic" || type === "string") return atomic(type, atomicString(item));
  if (to === "string" || from === "string" || from === "untypedAtomic") return parse(item, type, resolvePrefix);
  const converted = atomic(to, convert(item, from, to));
  return type === to ? converted : parse(converted, type, resolvePrefix);
}

/** The same, where the type may also be one of the built-in list types. */
export function castToSimpleType(item: Atomic, type: string, resolvePrefix?: PrefixResolver): Atomic[] {
  const itemType = BUILTIN_LISTS.get(type);
  if (itemType === undefined) return [cast(item, type, resolvePrefix)];
  const family = familyOf(item);
  if (family !== "string" && family !== "untypedAtomic") impossible(item, type);
  const words = splitList(atomicString(item));
  return words.length === 0 ? invalid(item, type) : words.map((word) => cast(word, itemType));
}

/** The cast of text to xs:double, as arithmetic and comparisons make it. */
export function textToDouble(text: string): number {
  return readDouble(text) ?? fail("FORG0001", `${quoted(text)} is not a number.`);
}

/** fn:number. */
export function numberValue(item: Atomic | undefined): number {
  if (item === undefined) return NaN;
  const family = familyOf(item);
  if (family === "string" || family === "untypedAtomic") return readDouble(valueOf(item) as string) ?? NaN;
  return family === "boolean" ? Number(item) : isNumericFamily(family) ? toDouble(item) : NaN;
}

/** XPath 1.0 §4.4, whose numbers have no exponent, no plus sign and no INF. */
export function version1Number(item: Atomic | undefined): number {
  const value = item === undefined ? undefined : valueOf(item);
  return typeof value === "string" && /[+eEI]/.test(value) ? NaN : numberValue(item);
}

function readDouble(text: string): number | undefined {
  return decimalScanner.scan(text).isDecimal ? decimalScanner.approximation : parseDouble(collapseWhiteSpace(text));
}

function invalid(item: Atomic, type: string): never {
  return fail("FORG0001", `${quoted(atomicString(item))} is not a valid xs:${type}.`);
}

function impossible(item: Atomic, type: string): never {
  return fail("XPTY0004", `There is no cast from ${describeItem(item)} to xs:${type}.`);
}

function parse(item: Atomic, type: string, resolvePrefix: PrefixResolver | undefined): Atomic {
  const text = atomicString(item);
  if (type === "QName" && !resolvePrefix)
    fail("XPTY0117", `The untyped value ${quoted(text)} cannot be used as an xs:QName.`);
  const value = parseBuiltin(BUILTIN_ATOMICS.get(type)!, text, "1.1", resolvePrefix);
  if (value !== undefined) return atomic(type, value);
  const collapsed = collapseWhiteSpace(text);
  if (type === "QName" && splitQName(collapsed)) fail("FONS0004", `The prefix of ${quoted(text)} is not bound.`);
  const overflows = type in LAYOUTS && dateTimeProblem(collapsed, type as DateTimeKind, "1.1") === "year-size";
  return overflows ? fail("FODT0001", "The year is too large.") : invalid(item, type);
}

function convert(item: Atomic, from: Family, to: Family): AtomicValue {
  const value = valueOf(item);
  if (from === to) return value;
  if (from === "boolean" && isNumericFamily(to)) return convert(value ? 1n : 0n, "integer", to);
  if (isNumericFamily(from) && to === "boolean") return itemBoolean(item);
  if (isNumericFamily(from) && isNumericFamily(to)) return convertNumber(item, to);
  if (isDurationFamily(from) && isDurationFamily(to)) return convertDuration(value as Duration, to);
  if (value instanceof Uint8Array && (to === "hexBinary" || to === "base64Binary")) return value;
  if (to in LAYOUTS && (from === "dateTime" || (from === "date" && to !== "time"))) {
    return convertDateTime(value as DateTime, to as DateTimeKind);
  }
  return impossible(item, to);
}

function convertNumber(item: Atomic, to: Family): AtomicValue {
  const value = valueOf(item) as number | bigint | Decimal;
  if (to === "double") return toDouble(item);
  if (to === "float") return typeof value === "number" ? Math.fround(value) : parseFloat32(value.toString())!;
  if (typeof value !== "number") return value;
  if (!Number.isFinite(value)) fail("FOCA0002", `${atomicString(item)} cannot be an xs:${to}.`);
  if (to === "integer") return BigInt(Math.trunc(value));
  return Decimal.fromNumberExactly(value);
}

/** A finite number as it is written: 0.1 for the double 0.1, where a cast gives 0.1000000000000000055… */
export function shortestDecimal(item: Atomic): Decimal {
  const value = valueOf(item);
  if (typeof value !== "number") return toDecimal(item);
  return Decimal.fromNumber(familyOf(item) === "float" ? shortestFloat32(value) : value);
}
