import { expect, test } from "vitest";
import { InferenceRefusal, inferSchema } from "../../../server/src/features/infer/infer";
import { parse } from "../../../server/src/syntax/document";
import { loadOracle, ownErrors } from "./validators";

const oracleErrors = await loadOracle();
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xs="http://www.w3.org/2001/XMLSchema"';

function infer(...texts: string[]) {
  const documents = texts.map((text) => parse(text));
  const { files } = inferSchema(documents, "my schema.xsd");
  expect([...ownErrors(files, documents), ...oracleErrors(files, texts)]).toEqual([]);
  return files;
}

/** On one line, without the prefix and the quotes. */
const brief = (...texts: string[]) => infer(...texts)[0].text.replace(/\n *|xs:|"/g, "");

test("writes a named type for each kind of element", () => {
  const [file] = infer(
    '<order id="1"><date>2024-01-31</date><line-item sku="007"><price currency="CHF">1.50</price></line-item></order>',
    '<order id="2" paid="true"><line-item sku="8"><price currency="EUR">2</price></line-item><line-item sku="9"/></order>',
  );
  expect(file.text).toBe(`<?xml version="1.0" encoding="UTF-8"?>
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="order" type="OrderType"/>

  <xs:complexType name="OrderType">
    <xs:sequence>
      <xs:element name="date" type="xs:date" minOccurs="0"/>
      <xs:element name="line-item" type="LineItemType" maxOccurs="unbounded"/>
    </xs:sequence>
    <xs:attribute name="id" type="xs:integer" use="required"/>
    <xs:attribute name="paid" type="xs:boolean"/>
  </xs:complexType>

  <xs:complexType name="LineItemType">
    <xs:sequence>
      <xs:element name="price" type="PriceType" minOccurs="0"/>
    </xs:sequence>
    <xs:attribute name="sku" type="xs:string" use="required"/>
  </xs:complexType>

  <xs:complexType name="PriceType">
    <xs:simpleContent>
      <xs:extension base="xs:decimal">
        <xs:attribute name="currency" type="xs:string" use="required"/>
      </xs:extension>
    </xs:simpleContent>
  </xs:complexType>
</xs:schema>
`);
});

test.each([
  ["0|1|-5", "integer"],
  ["1|2.50", "decimal"],
  ["1|2.5E3", "double"],
  ["true|false", "boolean"],
  ["2024-01-31T10:00:00Z", "dateTime"],
  ["10:00:00", "time"],
  ["PT5M", "duration"],
  ["https://example.org/a", "anyURI"],
  ...["7|007", "+41", "12E4", "12345678901234567890", "1|", "1|true", "2023-02-29", "NaN"].map((each) => [
    each,
    "string",
  ]),
])("the values %s are of the type %s", (values, type) => {
  expect(brief(...values.split("|").map((value) => `<a>${value}</a>`))).toContain(`<element name=a type=${type}/>`);
});

test.each([
  ["ac bc", "<sequence><choice>a b </choice>c </sequence>"],
  ["ac abc", "<sequence>a b? c </sequence>"],
  ["abc ba", "<all>a b c? </all>"],
  ["habab habb", "<sequence>h <sequence+>a b+ </sequence></sequence>"],
  ["abaz z", "<sequence><choice?+>a b </choice>z </sequence>"],
])("the children %s give %s", (orders, model) => {
  const texts = orders.split(" ").map((order) => `<r>${order.replace(/./g, "<$&/>")}</r>`);
  const written = brief(...texts)
    .replaceAll(" minOccurs=0", "?")
    .replaceAll(" maxOccurs=unbounded", "+");
  expect(written.replace(/<element name=(.) type=string(\??\+?)\/>/g, "$1$2 ")).toContain(
    `RType>${model}</complexType>`,
  );
});

test("text among elements is mixed content", () => {
  expect(brief("<p>a <b/></p>")).toContain("mixed=true><choice minOccurs=0 maxOccurs=unbounded><element name=b");
});

test("one name may have different types in different parents", () => {
  const schema = brief("<r><a><n>1</n></a><b><n>x</n></b><n><first/></n></r>");
  for (const type of ["integer", "string", "NType"]) expect(schema).toContain(`<element name=n type=${type}/>`);
});

test("each namespace has a file", () => {
  const files = infer('<r xmlns="urn:r" xmlns:p="urn:p" xml:lang="en"><p:a p:b="1"><r/><plain xmlns=""/></p:a></r>');
  expect(files.map(({ name }) => name)).toEqual(["my schema.xsd", "my schema-p.xsd", "my schema-xml.xsd"]);
  expect(files[0].text).toContain('<xs:import namespace="urn:p" schemaLocation="my%20schema-p.xsd"/>');
  expect(files[0].text).toContain('<xs:attribute ref="xml:lang"/>');
});

test("an xml:lang that is no language is let through", () => {
  expect(brief('<a xml:lang="en_US"/>')).toContain("<anyAttribute");
});

test("a nil element says nothing about the type", () => {
  expect(brief(`<r ${XSI}><a xsi:nil="true"/><a>1</a></r>`)).toContain("name=a type=integer nillable=true");
});

test("the types that xsi:type names extend the declared one", () => {
  const schema = brief(
    `<r ${XSI}><shape xsi:type="Circle" r="1"/><shape xsi:type="Box"><side/></shape><v xsi:type="xs:int">1</v></r>`,
  );
  expect(schema).toContain("<complexType name=ShapeType abstract=true/>");
  expect(schema).toContain(
    "name=Circle><complexContent><extension base=ShapeType><attribute name=r type=integer use=required/>",
  );
  expect(schema).toContain("<element name=v type=int/>");
});

test("the schema refuses what the documents never do", () => {
  const files = infer('<r><a n="1"/><b/></r>');
  for (const text of ['<r><b/><a n="1"/></r>', "<r><a/><b/></r>", '<r><a n="x"/><b/></r>']) {
    expect(ownErrors(files, [parse(text)])).not.toEqual([]);
    expect(oracleErrors(files, [text])).not.toEqual([]);
  }
});

test("a deep document gives a small schema", () => {
  const document = parse("<a><b>".repeat(50_000) + "</b></a>".repeat(50_000));
  const { files } = inferSchema([document], "deep.xsd");
  expect(files[0].text.match(/<xs:complexType/g)).toHaveLength(2);
  expect(ownErrors(files, [document])).toEqual([]);
});

test("tells what no schema can accept", () => {
  const text = `<r ${XSI}><a xsi:nil="true">1</a><b xsi:type="no:T"/><c xsi:type="xs:int">x</c><d xsi:type="xs:anyType" xml:lang="en_US"/></r>`;
  expect(inferSchema([parse(text)], "a.xsd").obstacles.map(({ message }) => message)).toEqual([
    "An element that is nil must be empty.",
    "xsi:type needs a name with a declared prefix.",
    "The element is not a valid xs:int.",
    "In an element of the type xs:anyType, xml:lang must have a standard value.",
  ]);
});

test("refuses a malformed document, and none", () => {
  expect(() => inferSchema([parse("<a>\n<b></a>")], "a.xsd")).toThrow(
    "The document is not well-formed on line 2: <b> is not closed.",
  );
  expect(() => inferSchema([], "a.xsd")).toThrow(InferenceRefusal);
});
