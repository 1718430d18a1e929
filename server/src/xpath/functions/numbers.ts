import { Decimal, type Rounding } from "../../datatypes/values/decimal";
import { type Atomic, atomic, familyOf, float, toDecimal, valueOf } from "../model/atomic";
import { numberValue } from "../model/cast";
import type { Body, Library } from "./library";

/** No number has so many digits that a precision beyond this could matter. */
const MAX_PRECISION = 1e9;

const QUICK_ROUNDINGS: Partial<Record<Rounding, (value: number) => number>> = {
  floor: Math.floor,
  ceiling: Math.ceil,
  "half-ceiling": Math.round,
};

function roundDouble(value: number, precision: number, rounding: Rounding): number {
  const quick = precision === 0 && QUICK_ROUNDINGS[rounding];
  if (quick) return quick(value);
  if (value === 0 || !Number.isFinite(value)) return value;
  return Decimal.fromNumberExactly(value).round(precision, rounding).toNumber() || Math.sign(value) * 0;
}

function rounder(rounding: Rounding): Body {
  return (number: Atomic, places: bigint = 0n) => {
    const precision = Math.max(-MAX_PRECISION, Math.min(MAX_PRECISION, Number(places)));
    const value = valueOf(number);
    if (typeof value !== "number") return atomic(familyOf(number), toDecimal(number).round(precision, rounding));
    const rounded = roundDouble(value, precision, rounding);
    return typeof number === "number" ? rounded : float(rounded);
  };
}

/** IEEE 754 and JavaScript disagree on these. */
function power(base: number, exponent: number): number {
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;
}

/** F&O 3.1 §4.4, §4.5 and §4.8. */
export const NUMBERS: Library = {
  "abs(numeric?) as numeric?"(number: Atomic) {
    const value = valueOf(number);
    return atomic(familyOf(number), typeof value === "number" ? Math.abs(value) : toDecimal(number).abs());
  },
  "ceiling(numeric?) as numeric?": rounder("ceiling"),
  "floor(numeric?) as numeric?": rounder("floor"),
  "round(numeric? [, integer]) as numeric?": rounder("half-ceiling"),
  "round-half-to-even(numeric? [, integer]) as numeric?": rounder("half-even"),
  "number([anyAtomicType? := .]) as double"(atom?: Atomic) {
    return this.run.number(atom);
  },
  "math:pi() as double": () => Math.PI,
  "math:exp10(double?) as double?": (exponent: number) =>
    Number.isSafeInteger(exponent) ? Number(`1e${exponent}`) : 10 ** exponent,
  "math:pow(double?, numeric) as double?": (base: number, exponent: Atomic) => power(base, numberValue(exponent)),
  "math:atan2(double, double) as double": Math.atan2,
  ...Object.fromEntries(
    (["exp", "log", "log10", "sqrt", "sin", "cos", "tan", "asin", "acos", "atan"] as const).map((name) => [
      `math:${name}(double?) as double?`,
      (value: number) => Math[name](value),
    ]),
  ),
};
