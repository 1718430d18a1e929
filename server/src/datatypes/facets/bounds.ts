import { type AtomicValue, type Primitive, type PrimitiveName, PRIMITIVES } from "../primitives";
import type { BoundFacetName } from "../simple-type";
import { dayNumber } from "../values/calendar";
import type { DateTime, DateTimeKind } from "../values/date-time";
import { dateTimeScanner, LAYOUTS } from "../values/date-time-scanner";
import type { Decimal } from "../values/decimal";
import { decimalScanner, EXACT_DIGITS } from "../values/decimal-scanner";
import type { Order } from "../values/order";
import { NO_PREFIXES } from "../values/qname";
import type { XsdVersion } from "../version";

export interface Bound {
  /** Given how a value compares with the facet's. A value that has no order against it is never within. */
  readonly admits: (order: Order) => boolean;
  readonly forAmounts: string;
  readonly forMoments: string;
}

export const BOUNDS: Readonly<Record<BoundFacetName, Bound>> = {
  minInclusive: { admits: (order) => order >= 0, forAmounts: "at least", forMoments: "no earlier than" },
  minExclusive: { admits: (order) => order > 0, forAmounts: "greater than", forMoments: "later than" },
  maxInclusive: { admits: (order) => order <= 0, forAmounts: "at most", forMoments: "no later than" },
  maxExclusive: { admits: (order) => order < 0, forAmounts: "less than", forMoments: "earlier than" },
};

/** Two time zones and a time of day together move a moment by less than this. */
const DECISIVE_DAYS = 3;

export function compareValues(name: PrimitiveName, left: AtomicValue, right: AtomicValue): Order {
  const primitive: Primitive = PRIMITIVES[name];
  return primitive.compare!(left, right);
}

/** Compares well-shaped text with a fixed value. A decimal or date is only built when it is too close to call. */
export function comparerTo(bound: AtomicValue, name: PrimitiveName, version: XsdVersion): (text: string) => Order {
  const exactly = (text: string): Order =>
    compareValues(name, PRIMITIVES[name].parse(text, version, NO_PREFIXES)!, bound);

  if (name === "decimal") {
    // Rounding to a double never reverses an order, though it may make long decimals tie.
    const approximation = (bound as Decimal).toNumber();
    const isShort = (bound as Decimal).totalDigits <= EXACT_DIGITS;
    return (text) => {
      const scanned = decimalScanner.scan(text);
      if (scanned.approximation !== approximation) return scanned.approximation < approximation ? -1 : 1;
      return isShort && scanned.totalDigits <= EXACT_DIGITS ? 0 : exactly(text);
    };
  }
  if (name in LAYOUTS) {
    const { year, month, day } = bound as DateTime;
    const boundDay = dayNumber(year, month, day);
    return (text) => {
      dateTimeScanner.scan(text, LAYOUTS[name as DateTimeKind], version);
      const days = dayNumber(dateTimeScanner.year, dateTimeScanner.month, dateTimeScanner.day) - boundDay;
      return Math.abs(days) >= DECISIVE_DAYS ? days : exactly(text);
    };
  }
  return exactly;
}
