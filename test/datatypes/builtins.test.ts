import { expect, test } from "vitest";
import { builtinType, builtinTypeNames } from "../../server/src/datatypes/builtin-types";
import { BUILTIN_ATOMICS, parseBuiltin } from "../../server/src/datatypes/builtins";
import { PRIMITIVES } from "../../server/src/datatypes/primitives";
import { describeShape } from "../../server/src/datatypes/shapes";
import { type } from "./types";

test.each([
  ["boolean", ["true", " 0\n"], ["True", "", "yes"]],
  ["decimal", ["1.", ".5", "+0", "-00.100"], ["", ".", "-", "1e3", "1,5", "1.2.3", "1 2", "٣"]],
  ["integer", ["-0", "+12", "9".repeat(400)], ["1.0", "1.", ""]],
  ["byte", ["-128", "127", "0000000000000000000127"], ["-129", "128"]],
  ["long", ["9223372036854775807", "-9223372036854775808"], ["9223372036854775808", "-9223372036854775809"]],
  ["unsignedLong", ["18446744073709551615", "-0"], ["18446744073709551616", "-1"]],
  ["positiveInteger", ["1"], ["0"]],
  ["negativeInteger", ["-1"], ["-0"]],
  ["double", ["1e-3", "INF", "+INF", "NaN", "1.E5"], ["inf", "Infinity", "0x10", "1e", "", "-NaN"]],
  ["date", ["2024-02-29", "-0001-01-01Z", "12345-01-01+14:00"], ["2023-02-29", "24-01-01", "02024-01-01", "2024-1-1"]],
  ["time", ["24:00:00", "23:59:59.999-05:30"], ["24:00:01", "23:59:60", "10:00", "10:00:00.", "10:00:00+14:01"]],
  ["dateTimeStamp", ["2024-01-01T00:00:00Z"], ["2024-01-01T00:00:00"]],
  ["gMonthDay", ["--02-29"], ["--02-30", "02-01"]],
  ["gMonth", ["--12"], ["--12--", "--13"]],
  ["gDay", ["---31"], ["--31", "---32"]],
  ["duration", ["P1Y", "-PT0.5S"], ["P", "PT", "P1YT", "P1S", "P1.5Y", "P-1Y"]],
  ["yearMonthDuration", ["P1Y2M"], ["P1D", "PT1M"]],
  ["dayTimeDuration", ["P1DT2M"], ["P1M", "P0Y1D"]],
  ["hexBinary", ["", "0aFF"], ["0", "0g"]],
  ["base64Binary", ["", "SGk=", "S G\nk =", "QQ=="], ["SGk", "SGl=", "QR==", "====", "QQ==QQ=="]],
  ["language", ["en", "pt-BR"], ["", "en_US", "abcdefghi"]],
  ["Name", [":a", "é𐀀"], ["1a", "a b", ""]],
  ["NCName", ["__proto__", "a·"], ["a:b", "·a", "a×"]],
  ["NMTOKEN", ["1a", "-"], ["a b", ""]],
  ["NMTOKENS", [" a\n1 "], ["", "a ,"]],
  ["QName", ["a", "xml:lang"], ["p:a", "a:", ":a"]],
  ["error", [], ["", "a"]],
])("xs:%s", (name, valid, invalid) => {
  const texts = [...valid, ...invalid];
  expect(texts.filter((text) => type(name).accepts(text))).toEqual(valid);
  expect(texts.filter((text) => type(name).check(text))).toEqual(invalid);
  expect(texts.filter((text) => type(name).parse(text))).toEqual(valid);
  const atomic = BUILTIN_ATOMICS.get(name);
  if (atomic) expect(texts.filter((text) => parseBuiltin(atomic, text) !== undefined)).toEqual(valid);
});

test.each([
  ["date", "0000-01-01"],
  ["float", "+INF"],
  ["anyURI", "a#b#c"],
  ["anyURI", "100%"],
  ["anyURI", "1:a"],
])("only XSD 1.1 takes the %s %s", (name, text) => {
  expect([builtinType(name, "1.0")!.accepts(text), builtinType(name, "1.1")!.accepts(text)]).toEqual([false, true]);
});

test("XSD 1.1 adds five types, one of them above the primitives", () => {
  const added = builtinTypeNames("1.1").filter((name) => !builtinType(name, "1.0"));
  expect(added).toEqual(["anyAtomicType", "yearMonthDuration", "dayTimeDuration", "dateTimeStamp", "error"]);
  expect(builtinTypeNames("1.0")).toHaveLength(45);
  expect(builtinType("string", "1.0")!.base).toBe(builtinType("anySimpleType", "1.0"));
  expect(type("string").base).toBe(type("anyAtomicType"));
  expect(builtinType("constructor", "1.1")).toBeUndefined();
});

test.each([
  ["string", " a\t b", " a\t b"],
  ["normalizedString", " a\t b", " a  b"],
  ["token", " a\t b\u00a0", "a b\u00a0"],
  ["boolean", "1", "true"],
  ["decimal", "+01.50", "1.5"],
  ["float", "0.1", "0.1"],
  ["double", "12e5", "1.2E6"],
  ["duration", "P13MT3600S", "P1Y1MT1H"],
  ["dateTime", "2024-12-31T24:00:00+00:00", "2025-01-01T00:00:00Z"],
  ["hexBinary", "0a", "0A"],
  ["base64Binary", "S Gk=", "SGk="],
])("the %s %j is canonically %j", (name, text, canonical) => {
  const builtin = BUILTIN_ATOMICS.get(name)!;
  expect(PRIMITIVES[builtin.primitive].format(parseBuiltin(builtin, text) as never)).toBe(canonical);
});

test("the example that a message gives is valid", () => {
  const examples = [...BUILTIN_ATOMICS.values()].flatMap((builtin) => {
    const found = /such as (\S+)(?: or (\S+))?/.exec(describeShape(builtin)) ?? [];
    return [found[1], found[2]].filter(Boolean).map((example) => ({ name: builtin.name, example }));
  });
  expect(examples.length).toBeGreaterThan(20);
  expect(examples.filter(({ name, example }) => !type(name).accepts(example, () => "urn:p"))).toEqual([]);
});
