import { describe, expect, test } from "vitest";
import { rootOffers } from "../../../server/src/features/sample/offers";
import { generateSample, sampleRoots } from "../../../server/src/features/sample/sample";
import { skeletonOf } from "../../../server/src/features/sample/skeleton";
import { writeSkeleton } from "../../../server/src/features/sample/write";
import { open, xsd } from "../completion/workspace";

function grammarOf(schema: string) {
  const files = { [schema.startsWith("<xs:") ? "schema.xsd" : "schema.dtd"]: schema };
  return { files, grammar: open("<a/>", files).check.guides()[0].grammar };
}

/** The sample of the root `a` on one line, once it is known to be valid. */
function sample(schema: string, options = {}) {
  const { files, grammar } = grammarOf(schema);
  const { text, errors } = generateSample(grammar, { local: "a" }, options);
  expect(open(text, files).errors(), text).toEqual([]);
  expect(errors).toEqual([]);
  return text.replace(/^<\?.*|\n */g, "");
}

const a = (content: string, more = "") =>
  `<xs:element name="a"><xs:complexType>${content}</xs:complexType>${more}</xs:element>`;
const facets = (list: string) => list.replace(/(\w+)=(\S+)/g, '<xs:$1 value="$2"/>');

describe("values", () => {
  test.each([
    ["string", "length=12"],
    ["string", "pattern=[A-Z]{2}\\d{2}-\\p{IsGreek}+ minLength=9"],
    ["token", "pattern=[^a-z\\s]*(x|y) length=4"],
    ["string", "maxLength=0"],
    ["language", "length=11"],
    ["int", "minExclusive=10 maxExclusive=12"],
    ["negativeInteger", "totalDigits=1"],
    ["decimal", "minExclusive=0.001 maxExclusive=0.002"],
    ["decimal", "pattern=\\d{3}\\.\\d{2} minInclusive=500"],
    ["double", "minExclusive=1e30"],
    ["float", "minExclusive=0 maxExclusive=0.5"],
    ["date", "maxExclusive=1900-01-01"],
    ["date", "pattern=\\d{4}-\\d\\d-\\d\\dZ"],
    ["dateTime", "minExclusive=2030-01-01T00:00:00Z maxExclusive=2030-01-01T00:00:02Z"],
    ["time", "minExclusive=13:00:00"],
    ["gMonth", "minExclusive=--10"],
    ["duration", "minExclusive=P1Y"],
    ["hexBinary", "length=3"],
    ["base64Binary", "minLength=4"],
    ["NMTOKENS", "length=3"],
    ["QName", "enumeration=xs:int"],
    ["boolean", "pattern=0"],
  ])("of xs:%s with %s", (base, list) => {
    const type = `<xs:simpleType><xs:restriction base="xs:${base}">${facets(list)}</xs:restriction></xs:simpleType>`;
    expect(sample(xsd(`<xs:element name="a">${type}</xs:element>`))).toMatch(/^<a[ >/]/);
  });
});

describe("structure", () => {
  test("leaves a circle by another choice, and takes the lightest", () => {
    const dtd = "<!ELEMENT a (b|c)><!ELEMENT b (a)><!ELEMENT c (d?,(a|e),e)><!ELEMENT d ANY><!ELEMENT e EMPTY>";
    expect(sample(dtd)).toBe("<a><c><e/><e/></c></a>");
  });

  test("takes only the required members of a large all group", () => {
    const members = Array.from(
      { length: 40 },
      (_, n) => `<xs:element name="e${n}" type="xs:int" minOccurs="${n % 2}"/>`,
    );
    expect(sample(xsd(a(`<xs:all>${members.join("")}</xs:all>`))).match(/<e/g)).toHaveLength(20);
  });

  test("names a type for an abstract one, and a declared element for a strict wildcard", () => {
    const schema = xsd(
      `${a('<xs:sequence><xs:element name="s" type="S"/><xs:any/></xs:sequence>')}<xs:element name="n" type="xs:int"/>
      <xs:complexType name="S" abstract="true"/>
      <xs:complexType name="T"><xs:complexContent><xs:extension base="S"/></xs:complexContent></xs:complexType>`,
      'targetNamespace="urn:shop" xmlns="urn:shop"',
    );
    expect(sample(schema)).toContain('<s xsi:type="shop:T"/><shop:n>1</shop:n></shop:a>');
  });

  test("gives a required reference an ID", () => {
    expect(sample("<!ELEMENT a EMPTY><!ATTLIST a to IDREF #REQUIRED id ID #IMPLIED>")).toBe('<a to="id" id="id"/>');
  });

  test("keeps keys apart, and points references at them", () => {
    const item = (name, attribute) =>
      `<xs:element name="${name}" minOccurs="2" maxOccurs="2"><xs:complexType><xs:attribute name="${attribute}" type="xs:date" use="required"/></xs:complexType></xs:element>`;
    const keys = `<xs:key name="k"><xs:selector xpath="day"/><xs:field xpath="@on"/></xs:key>
      <xs:keyref name="r" refer="k"><xs:selector xpath="use"/><xs:field xpath="@of"/></xs:keyref>`;
    expect(sample(xsd(a(`<xs:sequence>${item("day", "on")}${item("use", "of")}</xs:sequence>`, keys)))).toContain(
      '<day on="2025-01-01"/><day on="2025-01-02"/>',
    );
  });

  test("writes optional parts once, and binds the sample", () => {
    const dtd = '<!ELEMENT a (b?,(c|a)*)><!ELEMENT b (#PCDATA)><!ELEMENT c EMPTY><!ATTLIST c n (x|y) "y">';
    expect(sample(dtd, { optional: true, schemaLocation: "schema.dtd" })).toBe(
      '<!DOCTYPE a SYSTEM "schema.dtd"><a><b>b</b><c n="y"/><a/></a>',
    );
  });

  test("says so when no document is valid, or the root is unknown", () => {
    const { grammar } = grammarOf("<!ELEMENT a (a)>");
    expect(generateSample(grammar, { local: "a" }).errors).toHaveLength(1);
    expect(generateSample(grammar, { local: "b" })).toBeUndefined();
    expect(sampleRoots(grammar)).toEqual([{ local: "a" }]);
  });
});

test("a snippet escapes the schema's text", () => {
  const choices = '<xs:enumeration value="a,b|"/><xs:enumeration value="&lt;"/>';
  const { grammar } = grammarOf(
    xsd(
      a(`<xs:attribute name="f" fixed="\${1}\\" use="required"/>
      <xs:attribute name="c" use="required"><xs:simpleType><xs:restriction base="xs:string">${choices}</xs:restriction></xs:simpleType></xs:attribute>`),
    ),
  );
  const [{ rule, name }] = rootOffers(grammar);
  expect(writeSkeleton(skeletonOf(grammar, rule, name, new Map([["", "urn:x"]])), { snippet: true })).toBe(
    '<a xmlns="" f="\\${1\\}\\\\" c="${1|a\\,b\\|,&lt;|}"/>',
  );
});

test("a DOCTYPE gives a sample of its root", () => {
  const [{ grammar }] = open("<!DOCTYPE a [<!ELEMENT a (b)><!ELEMENT b EMPTY>]><a/>").check.guides();
  expect(generateSample(grammar, { local: "a" }).text).toContain("<a>\n  <b/>\n</a>");
});
