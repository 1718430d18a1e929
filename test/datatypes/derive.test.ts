import { describe, expect, test } from "vitest";
import { deriveByList, deriveByRestriction, deriveByUnion } from "../../server/src/datatypes/derive";
import { valueKey, valuesEqual } from "../../server/src/datatypes/typed-value";
import { facet, listOf, restrict, type, unionOf } from "./types";

const unbounded = restrict("token", "enumeration=unbounded");

describe("a fault says what would be right", () => {
  const codes = restrict("token", ...[..."ABCDEFGHIJKL"].map((letter) => `enumeration=${letter.repeat(3)}`));
  const status = restrict("token", "enumeration=open", "enumeration=shipped");
  test.each([
    [type("int"), "25 years", "invalid-value: must be a whole number"],
    [type("byte"), "200", "out-of-range: must be at most 127"],
    [type("date"), "12/15/1998", "invalid-value: must be a date such as 2025-12-31 (YYYY-MM-DD)"],
    [type("date"), "2023-02-29", "invalid-value: must have a day from 01 to 28"],
    [type("date"), "2023-15-12", "invalid-value: must have a month from 01 to 12"],
    [type("QName"), "p:a", 'undeclared-prefix: must use a declared prefix, and "p" is not declared here'],
    [type("IDREFS"), " ", "wrong-length: must not be empty"],
    [restrict("int", "maxExclusive=100"), "9999999999", "out-of-range: must be less than 100"],
    [restrict(restrict("int", "minExclusive=1"), "minInclusive=5"), "0", "out-of-range: must be at least 5"],
    [restrict("double", "minInclusive=0"), "NaN", "out-of-range: must be at least 0"],
    [restrict("gYear", "minExclusive=2000"), "1999", "out-of-range: must be later than 2000"],
    [
      restrict("time", "maxExclusive=12:00:00Z"),
      "11:00:00",
      "out-of-range: must be earlier than 12:00:00Z in every time zone",
    ],
    [restrict("duration", "maxInclusive=P1M"), "P30D", "out-of-range: must be at most P1M from any date"],
    [restrict("string", "maxLength=2"), "𐀀𐀀𐀀", "wrong-length: must have at most 2 characters, not 3"],
    [restrict("base64Binary", "length=1"), "SGk=", "wrong-length: must have exactly 1 byte, not 2"],
    [restrict(listOf("int"), "minLength=2"), "1", "wrong-length: must have at least 2 items, not 1"],
    [restrict("decimal", "totalDigits=3"), "012.340", "too-many-digits: must have at most 3 digits, not 4"],
    [
      restrict("decimal", "fractionDigits=2"),
      "1.234",
      "too-many-digits: must have at most 2 digits after the decimal point, not 3",
    ],
    [restrict("date", "explicitTimezone=prohibited"), "2024-01-01Z", "wrong-timezone: must have no time zone"],
    [restrict("string", "pattern=a", "pattern=\\d"), "b", 'pattern-mismatch: must match the pattern "a" or "\\d"'],
    [status, "shiped", 'not-in-enumeration: must be "shipped" or "open"'],
    [restrict("int", "enumeration=1"), "one", 'not-in-enumeration: must be "1"'],
    [codes, "kkk", 'not-in-enumeration: must be one of "KKK", "AAA", "BBB", "CCC", "DDD", "EEE", "FFF" or 5 more'],
    [unionOf("nonNegativeInteger", unbounded), "-1", 'no-matching-member: must be "unbounded", or be at least 0'],
    [unionOf(unbounded, status), "opne", 'no-matching-member: must be one of "open", "shipped" or "unbounded"'],
  ])("case %#", (checked, text, expected) => {
    const fault = checked.check(text)!;
    expect(`${fault.code}: ${fault.requirement}`).toBe(expected);
  });

  test("and names the very facet, even an inherited one", () => {
    const limit = facet("maxInclusive=100");
    expect(restrict(restrict("int", limit), "minInclusive=1").check("101")!.facet).toBe(limit);
  });

  test("and places the item of a list", () => {
    expect(listOf("int").check("\n 11 1 1x 2")).toMatchObject({ text: "1x", item: { start: 7, end: 9 } });
  });
});

describe("facets", () => {
  test("an enumeration compares values, not spellings", () => {
    const sizes = restrict("decimal", "enumeration=1.0", "enumeration=20");
    expect(["1", "+1.00", " 020 ", "2"].map((text) => sizes.accepts(text))).toEqual([true, true, true, false]);
    expect(restrict("double", "enumeration=NaN").accepts("NaN")).toBe(true);
    expect(restrict(listOf("int"), "enumeration=1 2").accepts(" 01\n2")).toBe(true);
  });

  test("an enumerated QName is read with the prefixes of the place where it stands", () => {
    const names = restrict("QName", { name: "enumeration", value: "p:a", resolvePrefix: () => "urn:one" });
    expect([names.accepts("q:a", () => "urn:one"), names.accepts("p:a", () => "urn:two")]).toEqual([true, false]);
  });

  test("the patterns of one step are alternatives, and every step must be met", () => {
    const both = restrict(restrict("string", "pattern=a.", "pattern=b."), "pattern=.x");
    expect(["ax", "bx", "ay", "cx"].filter((text) => both.accepts(text))).toEqual(["ax", "bx"]);
  });

  test("a union's pattern sees the text as the matching member normalises it", () => {
    const digit = restrict(unionOf("int", "string"), "pattern=\\w");
    expect([digit.accepts(" 1 "), digit.accepts(" a ")]).toEqual([true, false]);
  });

  test("white space is normalised before a length is counted", () => {
    expect(restrict("string", "whiteSpace=collapse", "length=3").accepts(" a \n b ")).toBe(true);
  });

  test("assertions are inherited, and see only values that meet the other facets", () => {
    const seen: string[] = [];
    const holds = ({ text }) => seen.push(text) > 0 && Number(text) % 2 === 0;
    const even = restrict(restrict("int", { name: "assertion", value: "$value mod 2 = 0", holds }), "maxInclusive=2");
    expect(["2", "1", "8", "x"].map((text) => even.check(text)?.code)).toEqual([
      undefined,
      "assertion-failed",
      "out-of-range",
      "invalid-value",
    ]);
    expect(new Set(seen)).toEqual(new Set(["2", "1"]));
  });
});

describe("typed values", () => {
  test("carry the member that matched, through lists and unions", () => {
    const mixed = listOf(unionOf("int", unionOf("IDREF", "string")));
    const { atoms } = mixed.parse("1 a ?")!;
    expect(atoms.map(({ type }) => [type.name, type.idKind])).toEqual([
      ["xs:int", undefined],
      ["xs:IDREF", "IDREF"],
      ["xs:string", undefined],
    ]);
    expect([mixed.hasIds, listOf("int").hasIds, restrict("ID", "length=1").hasIds]).toEqual([true, false, true]);
  });

  test.each([
    ["int", "1", "decimal", "1.0", true],
    ["int", "-0", "int", "0", true],
    ["decimal", ".5", "decimal", "0.5", true],
    ["int", "1", "string", "1", false],
    ["float", "1", "double", "1", false],
    ["double", "0", "double", "-0", true],
    ["string", "a", "token", " a ", true],
    ["string", "a", "anyURI", "a", false],
    ["string", "a b", "NMTOKENS", "a b", false],
    ["NMTOKEN", "a", "NMTOKENS", "a", true],
    ["string", "", listOf("int"), "", false],
    ["hexBinary", "4869", "base64Binary", "SGk=", false],
    ["dateTime", "2024-01-01T01:00:00+01:00", "dateTime", "2024-01-01T00:00:00Z", true],
    ["dateTime", "2024-01-01T00:00:00", "dateTime", "2024-01-01T00:00:00Z", false],
    ["duration", "P1D", "dayTimeDuration", "PT24H", true],
    [unionOf("int", "string"), "01", "int", "1", true],
  ])("are equal by value, case %#", (leftType, leftText, rightType, rightText, equal) => {
    const left = type(leftType).parse(leftText)!;
    expect(valuesEqual(left, type(rightType).parse(rightText)!)).toBe(equal);
    expect(type(leftType).key(leftText)).toBe(valueKey(left));
  });
});

test("a list cannot hold lists, and neither variety can hold xs:anySimpleType", () => {
  const derivations = [
    deriveByList(type("IDREFS")),
    deriveByList(unionOf("int", "IDREFS")),
    deriveByList(type("anySimpleType")),
    deriveByUnion([type("int"), type("anySimpleType")], "1.1"),
  ];
  expect(derivations.map(({ faults }) => faults.map(({ code }) => code).join())).toEqual([
    ...Array(3).fill("invalid-item-type"),
    "invalid-member-type",
  ]);
});

test("a facet that cannot be read is left out, and the others hold", () => {
  const derived = deriveByRestriction(type("string"), ["pattern=(", "maxLength=1"].map(facet)).type;
  expect([derived.accepts("a"), derived.accepts("ab")]).toEqual([true, false]);
});
