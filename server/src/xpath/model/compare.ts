import { compareBinary } from "../../datatypes/values/binary";
import { compareDateTimes, type DateTime } from "../../datatypes/values/date-time";
import { compareDurations, type Duration, durationKey } from "../../datatypes/values/duration";
import { compareNumbers, type Order } from "../../datatypes/values/order";
import { type QName, qNameKey } from "../../datatypes/values/qname";
import { fail } from "../errors";
import type { Comparator } from "../grammar/ast";
import {
  type Atomic,
  familyOf,
  isDurationFamily,
  isNaNItem,
  isNumericFamily,
  isTextFamily,
  toDecimal,
  toDouble,
  valueOf,
} from "./atomic";
import { cast } from "./cast";
import { CODEPOINT, type Collation } from "./collation";
import type { Run } from "./context";
import { describeItem } from "./items";
import type { Family } from "./type-names";

export const HOLDS: Readonly<Record<Comparator, (order: Order) => boolean>> = {
  eq: (order) => order === 0,
  ne: (order) => order !== 0,
  lt: (order) => order < 0,
  le: (order) => order <= 0,
  gt: (order) => order > 0,
  ge: (order) => order >= 0,
};

/** The type in which two numbers meet (XPath 3.1 §B.1). */
export function commonFamily(left: Family, right: Family): Family {
  if (left === right) return left;
  if (left === "double" || right === "double") return "double";
  return left === "float" || right === "float" ? "float" : "decimal";
}

/** Untyped values count as strings. Undefined if the types have no `eq`, or no `lt` when an order is wanted. */
export function tryCompare(
  left: Atomic,
  right: Atomic,
  wantsOrder: boolean,
  run: Run,
  collation: Collation = CODEPOINT,
): Order | undefined {
  const family = familyOf(left);
  const otherFamily = familyOf(right);
  const value = valueOf(left);
  const other = valueOf(right);
  if (isTextFamily(family) && isTextFamily(otherFamily)) {
    if (!wantsOrder && collation === CODEPOINT) return value === other ? 0 : NaN;
    return collation.compare(value as string, other as string);
  }
  if (isNumericFamily(family) && isNumericFamily(otherFamily)) {
    const common = commonFamily(family, otherFamily);
    if (common === "double") return compareNumbers(toDouble(left), toDouble(right));
    if (common === "integer") return compareNumbers(value as bigint, other as bigint);
    if (common === "decimal") return toDecimal(left).compare(toDecimal(right));
    return compareNumbers(toDouble(cast(left, "float")), toDouble(cast(right, "float")));
  }
  if (isDurationFamily(family) && isDurationFamily(otherFamily)) {
    if (!wantsOrder) return durationKey(value as Duration) === durationKey(other as Duration) ? 0 : NaN;
    const isOrdered = family === otherFamily && family !== "duration";
    return isOrdered ? compareDurations(value as Duration, other as Duration) : undefined;
  }
  if (family !== otherFamily) return undefined;
  if (family === "boolean") return Number(value) - Number(other);
  if (value instanceof Uint8Array) return compareBinary(value, other as Uint8Array);
  if (wantsOrder && family !== "dateTime" && family !== "date" && family !== "time") return undefined;
  if (family === "QName" || family === "NOTATION")
    return qNameKey(value as QName) === qNameKey(other as QName) ? 0 : NaN;
  return compareDateTimes(value as DateTime, other as DateTime, run.session.timezone);
}

export function compare(left: Atomic, right: Atomic, wantsOrder: boolean, run: Run, collation?: Collation): Order {
  const order = tryCompare(left, right, wantsOrder, run, collation);
  if (order !== undefined) return order;
  return fail(
    "XPTY0004",
    `Cannot ${wantsOrder ? "order" : "compare"} ${describeItem(left)} and ${describeItem(right)}.`,
  );
}

/** The equality of fn:distinct-values and fn:deep-equal: never an error, and NaN equals itself. */
export function isSameValue(left: Atomic, right: Atomic, run: Run, collation: Collation): boolean {
  return tryCompare(left, right, false, run, collation) === 0 || (isNaNItem(left) && isNaNItem(right));
}
