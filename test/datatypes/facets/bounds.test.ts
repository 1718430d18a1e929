import fc from "fast-check";
import { expect, test } from "vitest";
import { comparerTo } from "../../../server/src/datatypes/facets/bounds";
import { compareDateTimes, parseDateTime } from "../../../server/src/datatypes/values/date-time";
import { Decimal } from "../../../server/src/datatypes/values/decimal";
import { SEEDED } from "../types";

test("the short cut for decimals agrees with exact comparison, even where doubles tie", () => {
  const start = fc.stringMatching(/^-?[019]{1,20}\.[019]{0,20}$/);
  const end = fc.stringMatching(/^[019]{0,3}$/);
  const property = fc.property(start, end, end, (shared, left, right) => {
    const bound = Decimal.parse(shared + right)!;
    expect(comparerTo(bound, "decimal", "1.1")(shared + left)).toBe(Decimal.parse(shared + left)!.compare(bound));
  });
  fc.assert(property, SEEDED);
});

test("a decimal too small for a double is still above zero", () => {
  expect(comparerTo(Decimal.ZERO, "decimal", "1.1")(`0.${"0".repeat(400)}1`)).toBe(1);
});

test("the short cut for dates agrees with exact comparison, in any time zone", () => {
  const moment = fc.stringMatching(/^2024-03-0[1-6]T(00|12|23|24):00:00(|Z|\+14:00|-14:00)$/);
  const property = fc.property(moment, moment, (left, right) => {
    const bound = parseDateTime(right, "dateTime")!;
    const exact = compareDateTimes(parseDateTime(left, "dateTime")!, bound);
    expect(Math.sign(comparerTo(bound, "dateTime", "1.1")(left))).toBe(exact);
  });
  fc.assert(property, SEEDED);
});
