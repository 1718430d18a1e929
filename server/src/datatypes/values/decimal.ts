import { compareNumbers, type Order } from "./order";

/** `half-ceiling` is fn:round: a half goes towards positive infinity. */
export type Rounding = "floor" | "ceiling" | "truncate" | "half-ceiling" | "half-even";

/** A quotient that does not end keeps this many places, or this many significant digits if that is more. */
const DIVISION_DIGITS = 18;

const SMALL_POWERS = Array.from({ length: 40 }, (_, exponent) => 10n ** BigInt(exponent));

function powerOfTen(exponent: number): bigint {
  return SMALL_POWERS[exponent] ?? 10n ** BigInt(exponent);
}

/**
 * An exact decimal of any size: `units / 10 ** scale`, with no trailing zero in the fraction, so that equal values have
 * equal fields and the same string. That string is the equality key too.
 *
 * It is a scaled BigInt rather than decimal.js, which rounds even sums and products to a set precision, and which every
 * time, duration and bounded integer would have to load.
 */
export class Decimal {
  static readonly ZERO: Decimal = new Decimal(0n, 0);

  private constructor(
    readonly units: bigint,
    readonly scale: number,
  ) {}

  /** `units / 10 ** scale`. The scale may be negative. */
  static of(units: bigint, scale = 0): Decimal {
    if (units === 0n) return Decimal.ZERO;
    if (scale < 0) return new Decimal(units * powerOfTen(-scale), 0);
    if (scale === 0 || units % 10n !== 0n) return new Decimal(units, scale);
    const digits = units.toString();
    let zeros = 1;
    while (zeros < scale && digits[digits.length - 1 - zeros] === "0") zeros++;
    return new Decimal(units / powerOfTen(zeros), scale - zeros);
  }

  /** The lexical form of xs:decimal, with no white space around it. */
  static parse(text: string): Decimal | undefined {
    if (!/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/.test(text)) return undefined;
    const point = text.indexOf(".");
    return point < 0 ? Decimal.of(BigInt(text)) : Decimal.of(BigInt(text.replace(".", "")), text.length - point - 1);
  }

  /** The shortest decimal that reads back as this finite double: 0.1 gives 0.1. */
  static fromNumber(value: number): Decimal {
    if (Number.isSafeInteger(value)) return Decimal.of(BigInt(value));
    const [mantissa, exponent] = value.toExponential().split("e");
    return Decimal.parse(mantissa)!.shift(Number(exponent));
  }

  /** The very value of this finite double: 0.1 gives 0.1000000000000000055… */
  static fromNumberExactly(value: number): Decimal {
    let doublings = 0;
    for (; Number.isFinite(value) && !Number.isInteger(value); doublings++) value *= 2;
    return Decimal.of(BigInt(value) * 5n ** BigInt(doublings), doublings);
  }

  get sign(): Order {
    return compareNumbers(this.units, 0n);
  }

  get isInteger(): boolean {
    return this.scale === 0;
  }

  /** The least totalDigits facet that admits this value. */
  get totalDigits(): number {
    return Math.max(this.digits().length, this.scale);
  }

  negate(): Decimal {
    return new Decimal(-this.units, this.scale);
  }

  abs(): Decimal {
    return this.units < 0n ? this.negate() : this;
  }

  /** Multiplies by `10 ** places`. */
  shift(places: number): Decimal {
    return Decimal.of(this.units, this.scale - places);
  }

  add(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return Decimal.of(this.unitsAt(scale) + other.unitsAt(scale), scale);
  }

  subtract(other: Decimal): Decimal {
    return this.add(other.negate());
  }

  multiply(other: Decimal): Decimal {
    return Decimal.of(this.units * other.units, this.scale + other.scale);
  }

  /** Like `idiv` and `mod`, throws a RangeError for a zero divisor: test `sign` first. */
  divide(divisor: Decimal): Decimal {
    const divisorDigits = divisor.digits().length;
    // A quotient that ends takes a place for each factor 2 or 5 of the divisor, and a digit holds fewer than four.
    const exactScale = this.scale + 4 * divisorDigits;
    const dividend = this.unitsAt(exactScale + divisor.scale);
    if (dividend % divisor.units === 0n) return Decimal.of(dividend / divisor.units, exactScale);
    const leadingZeros = divisorDigits - divisor.scale - (this.digits().length - this.scale);
    const scale = Math.max(DIVISION_DIGITS + Math.max(0, leadingZeros), this.scale);
    return Decimal.of(divideIntegers(this.unitsAt(scale + divisor.scale), divisor.units, "half-even"), scale);
  }

  /** The whole quotient. */
  idiv(divisor: Decimal, rounding: Rounding = "truncate"): bigint {
    const scale = Math.max(this.scale, divisor.scale);
    return divideIntegers(this.unitsAt(scale), divisor.unitsAt(scale), rounding);
  }

  /** The remainder, with the sign of the dividend. */
  mod(divisor: Decimal): Decimal {
    const scale = Math.max(this.scale, divisor.scale);
    return Decimal.of(this.unitsAt(scale) % divisor.unitsAt(scale), scale);
  }

  /** Keeps `precision` places after the point; -2 rounds to hundreds. */
  round(precision: number, rounding: Rounding): Decimal {
    const dropped = this.scale - precision;
    if (dropped <= 0) return this;
    // Dropping more digits than there are gives the same quotient, so an absurd precision costs nothing.
    const divisor = powerOfTen(Math.min(dropped, this.digits().length + 1));
    return Decimal.of(divideIntegers(this.units, divisor, rounding), precision);
  }

  compare(other: Decimal): Order {
    const scale = Math.max(this.scale, other.scale);
    return compareNumbers(this.unitsAt(scale), other.unitsAt(scale));
  }

  equals(other: Decimal): boolean {
    return this.units === other.units && this.scale === other.scale;
  }

  toBigInt(rounding: Rounding = "truncate"): bigint {
    return this.scale === 0 ? this.units : divideIntegers(this.units, powerOfTen(this.scale), rounding);
  }

  toNumber(): number {
    return this.scale === 0 ? Number(this.units) : Number(`${this.units}e-${this.scale}`);
  }

  /** The canonical form of XSD 1.1 and XPath: `3`, `-0.5`. */
  toString(): string {
    if (this.scale === 0) return this.units.toString();
    const digits = this.digits().padStart(this.scale + 1, "0");
    return `${this.units < 0n ? "-" : ""}${digits.slice(0, -this.scale)}.${digits.slice(-this.scale)}`;
  }

  private digits(): string {
    return this.abs().units.toString();
  }

  private unitsAt(scale: number): bigint {
    return scale === this.scale ? this.units : this.units * powerOfTen(scale - this.scale);
  }
}

/** The lexical form of xs:integer. A big integer is a plain `bigint`, whose `/` and `%` are XPath's idiv and mod. */
export function parseInteger(text: string): bigint | undefined {
  return /^[+-]?\d+$/.test(text) ? BigInt(text) : undefined;
}

export function divideIntegers(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  if (divisor < 0n) return divideIntegers(-dividend, -divisor, rounding);
  const truncated = dividend / divisor;
  if (rounding === "truncate" || dividend % divisor === 0n) return truncated;
  const floor = dividend < 0n ? truncated - 1n : truncated;
  if (rounding === "floor") return floor;
  if (rounding === "ceiling") return floor + 1n;
  const pastHalf = compareNumbers((dividend - floor * divisor) * 2n, divisor);
  if (pastHalf === 0 && rounding === "half-even") return floor + (floor & 1n);
  return pastHalf < 0 ? floor : floor + 1n;
}
