import { expect, test } from "vitest";
import { xsd } from "../completion/workspace";
import { fixesOf, results } from "./check";

function typed(type: string, facets = "") {
  const restriction = `<xs:simpleType><xs:restriction base="xs:${type}">${facets}</xs:restriction></xs:simpleType>`;
  return { "schema.xsd": xsd(`<xs:element name="v">${restriction}</xs:element>`) };
}

const values = (text: string, files) => results(`<v>${text}</v>`, files).map((each) => each.replace(/<\/?v>/g, ""));

test.each([
  ["boolean", "True", "✓ true"],
  ["boolean", "no", "✓ false"],
  ["boolean", "maybe", "true | false"],
  ["date", "12/15/1998", "✓ 1998-12-15"],
  ["date", "15.12.1998", "✓ 1998-12-15"],
  ["date", "04/04/1998", "✓ 1998-04-04"],
  ["date", "1998/3/4", "✓ 1998-03-04"],
  ["date", "19980304", "✓ 1998-03-04"],
  ["date", "Wednesday, March 4th, 1998", "✓ 1998-03-04"],
  ["date", "03/04/1998", "1998-03-04 | 1998-04-03"],
  ["date", "12/31/98", "1998-12-31"],
  ["date", "1998-15-12", "1998-12-15"],
  ["date", "1998-03-04T10:00:00", "1998-03-04"],
  ["dateTime", "2025-12-15 10:00:00", "✓ 2025-12-15T10:00:00"],
  ["dateTime", "12/15/2025 12:05 AM", "✓ 2025-12-15T00:05:00"],
  ["dateTime", "Mon, 15 Dec 2025 10:00:00 +0100", "✓ 2025-12-15T10:00:00+01:00"],
  ["dateTime", "2025-12-15", "2025-12-15T00:00:00"],
  ["time", "9:30 pm", "✓ 21:30:00"],
  ["gYearMonth", "12/2025", "✓ 2025-12"],
  ["gMonth", "March", "✓ --03"],
  ["gYear", "2025-12-15", "2025"],
  ["duration", "2 hours 30 min", "✓ PT2H30M"],
  ["duration", "P2W", "✓ P14D"],
  ["duration", "5m", "PT5M | P5M"],
  ["decimal", "1,50", "✓ 1.50"],
  ["decimal", "0,500", "✓ 0.500"],
  ["decimal", "1,500", "1500 | 1.500"],
  ["decimal", "1.234,5", "✓ 1234.5"],
  ["decimal", "-12,345,678,901,234,567,890.1", "✓ -12345678901234567890.1"],
  ["decimal", "1.5e-3", "✓ 0.0015"],
  ["decimal", "-$5.00", "-5.00"],
  ["int", "25 years", "25"],
  ["int", "25.0", "✓ 25"],
  ["int", "2.500", "2500"],
  ["int", "2.5", "3"],
  ["byte", "200", "127"],
  ["double", "Infinity", "✓ INF"],
  ["language", "en_US", "✓ en-US"],
  ["hexBinary", "0x0F B7", "✓ 0FB7"],
  ["NCName", "1 a", "_1_a"],
])("%s: %s", (type, text, expected) => {
  expect(values(text, typed(type)).join(" | ")).toBe(expected);
});

test("prefers no reading of an ambiguous date, and says what each means", () => {
  expect(fixesOf("<v>03/04/1998</v>", typed("date")).map(({ title, isPreferred }) => [title, isPreferred])).toEqual([
    ['Change "03/04/1998" to "1998-03-04" (4 March 1998)', false],
    ['Change "03/04/1998" to "1998-04-03" (3 April 1998)', false],
  ]);
});

test("offers only what the facets allow", () => {
  expect(values("1,500", typed("decimal", '<xs:maxInclusive value="100"/>'))).toEqual(["1.500"]);
  expect(values("1,239", typed("decimal", '<xs:fractionDigits value="2"/>'))).toEqual(["1239"]);
  expect(values("9.995", typed("decimal", '<xs:fractionDigits value="2"/>'))).toEqual(["10.00"]);
  expect(values("ab", typed("string", '<xs:pattern value="[A-Z]{2}"/>'))).toEqual(["AB"]);
});

test("is sure of a listed value only if case or white space alone differs", () => {
  const files = typed("string", ["Open", "Closed", "1-2"].map((text) => `<xs:enumeration value="${text}"/>`).join(""));
  expect(values("open", files)).toEqual(["✓ Open"]);
  expect(values("\n Open\n", files)).toEqual(["✓ Open"]);
  expect(values("Clsoed", files)).toEqual(["Closed"]);
  expect(values("12", files)).toEqual(["1-2"]);
});

test("keeps comments and white space around a value", () => {
  expect(values("<!--c-->\n  True\n", typed("boolean"))).toEqual(["✓ <!--c-->\n  true\n"]);
});

test("repairs the items of a list", () => {
  const list = (type) => ({
    "schema.xsd": xsd(`<xs:element name="v"><xs:simpleType><xs:list itemType="${type}"/></xs:simpleType></xs:element>`),
  });
  expect(values("True 0 FALSE", list("xs:boolean"))).toEqual(["✓ true 0 false"]);
  expect(values("1,5 2", list("xs:decimal"))).toEqual(["1.5 2", "1 5 2"]);
});

test("reads a value as the member of a union that keeps all of it", () => {
  const union = '<xs:simpleType><xs:union memberTypes="xs:gYear xs:date"/></xs:simpleType>';
  const files = { "schema.xsd": xsd(`<xs:element name="v">${union}</xs:element>`) };
  expect(values("12/15/1998", files)).toEqual(["✓ 1998-12-15"]);
});
