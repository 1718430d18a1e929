import { addDuration, type DateTime, subtractDateTimes } from "../../datatypes/values/date-time";
import { Decimal } from "../../datatypes/values/decimal";
import { type Duration, negateDuration } from "../../datatypes/values/duration";
import { fail } from "../errors";
import type { ArithmeticOperator } from "../grammar/ast";
import {
  type Atomic,
  atomic,
  familyOf,
  float,
  isNumeric,
  isNumericFamily,
  isUntyped,
  toDecimal,
  toDouble,
  valueOf,
} from "./atomic";
import { cast, shortestDecimal, textToDouble } from "./cast";
import { commonFamily } from "./compare";
import type { Run } from "./context";
import { describeItem } from "./items";
import type { Family } from "./type-names";

/** One multiplication cannot be interrupted, so its operands are kept to some 20,000 digits. */
const MAX_FACTOR = 1n << 65_536n;
const MAX_SCALE = 20_000;

/** XPath 3.1 §B.2, after untyped operands have become doubles. */
export function calculate(operator: ArithmeticOperator, first: Atomic, second: Atomic, run: Run): Atomic {
  const left = isUntyped(first) ? textToDouble(first.value) : first;
  const right = isUntyped(second) ? textToDouble(second.value) : second;
  if (typeof left === "number" && typeof right === "number") return onDoubles(operator, left, right);
  const leftFamily = familyOf(left);
  const rightFamily = familyOf(right);
  if (!isNumericFamily(leftFamily) || !isNumericFamily(rightFamily)) {
    return (
      onTimes(operator, left, right, run) ??
      fail("XPTY0004", `"${operator}" cannot combine ${describeItem(left)} and ${describeItem(right)}.`)
    );
  }
  const common = commonFamily(leftFamily, rightFamily);
  if (common === "double") return onDoubles(operator, toDouble(left), toDouble(right));
  if (common === "float") return onFloats(operator, toDouble(cast(left, "float")), toDouble(cast(right, "float")));
  if (common === "decimal" || operator === "div") return onDecimals(operator, toDecimal(left), toDecimal(right));
  return onIntegers(operator, valueOf(left) as bigint, valueOf(right) as bigint);
}

/** Unary minus, or unary plus. */
export function applySign(item: Atomic, negates: boolean): Atomic {
  if (isUntyped(item)) return applySign(textToDouble(item.value), negates);
  if (!isNumeric(item)) fail("XPTY0004", `A sign needs a number, but found ${describeItem(item)}.`);
  if (!negates) return item;
  const value = valueOf(item) as number | bigint | Decimal;
  return atomic(familyOf(item), value instanceof Decimal ? value.negate() : -value);
}

function divisionByZero(): never {
  return fail("FOAR0001", "Division by zero.");
}

function checkFactor(units: bigint, scale = 0): void {
  if (units > MAX_FACTOR || -units > MAX_FACTOR || scale > MAX_SCALE)
    fail("FOAR0002", "The number has too many digits.");
}

function onDoubles(operator: ArithmeticOperator, left: number, right: number): number | bigint {
  if (operator === "+") return left + right;
  if (operator === "-") return left - right;
  if (operator === "*") return left * right;
  if (operator === "div") return left / right;
  return operator === "mod" ? left % right : wholeQuotient(left / right, right);
}

function onFloats(operator: ArithmeticOperator, left: number, right: number): Atomic {
  if (operator === "idiv") return wholeQuotient(Math.fround(left / right), right);
  return float(onDoubles(operator, left, right) as number);
}

function wholeQuotient(quotient: number, divisor: number): bigint {
  if (divisor === 0) divisionByZero();
  return Number.isFinite(quotient) ? BigInt(Math.trunc(quotient)) : fail("FOAR0002", "The quotient is not finite.");
}

function onIntegers(operator: ArithmeticOperator, left: bigint, right: bigint): bigint {
  if (operator === "+") return left + right;
  if (operator === "-") return left - right;
  if (operator === "*") {
    checkFactor(left);
    checkFactor(right);
    return left * right;
  }
  if (right === 0n) divisionByZero();
  return operator === "mod" ? left % right : left / right;
}

function onDecimals(operator: ArithmeticOperator, left: Decimal, right: Decimal): Decimal | bigint {
  if (operator === "+") return left.add(right);
  if (operator === "-") return left.subtract(right);
  checkFactor(left.units, left.scale);
  checkFactor(right.units, right.scale);
  if (operator === "*") return left.multiply(right);
  if (right.sign === 0) divisionByZero();
  return operator === "div" ? left.divide(right) : operator === "mod" ? left.mod(right) : left.idiv(right);
}

function isSpan(family: Family): boolean {
  return family === "yearMonthDuration" || family === "dayTimeDuration";
}

function isMoment(family: Family): boolean {
  return family === "dateTime" || family === "date" || family === "time";
}

/** The one part that either ordered duration type has. */
function amountOf(item: Atomic): Decimal {
  const { months, seconds } = valueOf(item) as Duration;
  return seconds.add(Decimal.of(months));
}

function spanOf(family: Family, amount: Decimal): Atomic {
  if (family === "dayTimeDuration") return atomic(family, { months: 0n, seconds: amount });
  return atomic(family, { months: amount.toBigInt("half-ceiling"), seconds: Decimal.ZERO });
}

function onTimes(operator: ArithmeticOperator, left: Atomic, right: Atomic, run: Run): Atomic | undefined {
  const family = familyOf(left);
  const other = familyOf(right);
  const isAdditive = operator === "+" || operator === "-";
  if (isMoment(family) && isSpan(other) && isAdditive) {
    if (family === "time" && other === "yearMonthDuration") return undefined;
    const duration = valueOf(right) as Duration;
    const moved = addDuration(valueOf(left) as DateTime, operator === "+" ? duration : negateDuration(duration));
    return atomic(family, moved ?? fail("FODT0001", "The year is too large."));
  }
  if (isMoment(family) && family === other && operator === "-") {
    const { timezone } = run.session;
    return atomic(
      "dayTimeDuration",
      subtractDateTimes(valueOf(left) as DateTime, valueOf(right) as DateTime, timezone),
    );
  }
  if (isSpan(family) && family === other && (isAdditive || operator === "div")) {
    const amount = onDecimals(operator, amountOf(left), amountOf(right)) as Decimal;
    return isAdditive ? spanOf(family, amount) : amount;
  }
  if (isSpan(family) && isNumericFamily(other) && (operator === "*" || operator === "div")) {
    return spanOf(family, scaled(operator, amountOf(left), right));
  }
  const commutes =
    (operator === "+" && isSpan(family) && isMoment(other)) ||
    (operator === "*" && isNumericFamily(family) && isSpan(other));
  return commutes ? onTimes(operator, right, left, run) : undefined;
}

function scaled(operator: "*" | "div", amount: Decimal, by: Atomic): Decimal {
  const factor = toDouble(by);
  if (Number.isNaN(factor)) fail("FOCA0005", "A duration cannot be multiplied or divided by NaN.");
  if (operator === "*" ? !Number.isFinite(factor) : factor === 0) fail("FODT0002", "The duration would be infinite.");
  if (!Number.isFinite(factor)) return Decimal.ZERO;
  return onDecimals(operator, amount, shortestDecimal(by)) as Decimal;
}
