import fc from "fast-check";
import { expect, test } from "vitest";
import { Decimal } from "../../../server/src/datatypes/values/decimal";
import { decimalScanner } from "../../../server/src/datatypes/values/decimal-scanner";
import { formatDouble, formatFloat32, parseDouble, parseFloat32 } from "../../../server/src/datatypes/values/floating";
import { SEEDED } from "../types";

const decimal = (text: string) => Decimal.parse(text)!;
const decimals = fc.stringMatching(/^-?\d{1,25}\.\d{0,25}$/, { size: "medium" }).map(decimal);

test("sums and products are exact", () => {
  expect(String(decimal("0.1").add(decimal("0.2")))).toBe("0.3");
  const property = fc.property(decimals, decimals, (left, right) => {
    expect(left.add(right).subtract(right)).toEqual(left);
    expect(decimal(String(left))).toEqual(left);
    if (right.sign === 0) return;
    expect(left.multiply(right).divide(right)).toEqual(left);
    expect(Decimal.of(left.idiv(right)).multiply(right).add(left.mod(right))).toEqual(left);
  });
  fc.assert(property, SEEDED);
});

test("a quotient that does not end keeps 18 digits", () => {
  expect(String(decimal("2").divide(decimal("3")))).toBe("0.666666666666666667");
  expect(String(decimal("1").divide(decimal("3000000")))).toBe("0.000000333333333333333333");
});

test.each([
  ["2.5", 0, "half-even", "2"],
  ["-3.5", 0, "half-even", "-4"],
  ["-2.5", 0, "half-ceiling", "-2"],
  ["-0.01", 0, "floor", "-1"],
  ["0.001", 1, "ceiling", "0.1"],
  ["1250", -2, "half-ceiling", "1300"],
  ["5", -1e9, "half-even", "0"],
] as const)("%s to %i places, %s, is %s", (text, places, rounding, rounded) => {
  expect(String(decimal(text).round(places, rounding))).toBe(rounded);
});

test("the scanner measures what the parser builds", () => {
  const texts = fc.oneof(
    fc.stringMatching(/^[-+.0019e]{0,6}$/),
    fc.stringMatching(/^-?0{0,3}\d{0,12}\.\d{0,12}0{0,3}$/),
  );
  const property = fc.property(texts, (text) => {
    const value = Decimal.parse(text);
    const { isDecimal, totalDigits, fractionDigits, approximation } = decimalScanner.scan(text);
    expect(isDecimal).toBe(value !== undefined);
    if (value)
      expect([totalDigits, fractionDigits, approximation]).toEqual([value.totalDigits, value.scale, Number(text)]);
  });
  fc.assert(property, SEEDED);
});

test("doubles and floats read back as they were written", () => {
  const property = fc.property(fc.double(), fc.float(), (double, float) => {
    expect(parseDouble(formatDouble(double))).toBe(double);
    expect(parseFloat32(formatFloat32(float))).toBe(float);
  });
  fc.assert(property, SEEDED);
});

test("a float is rounded once, from the text", () => {
  expect(parseFloat32("16777217")).toBe(16777216);
  expect(parseFloat32("16777217.0000000000001")).toBe(16777218);
});
