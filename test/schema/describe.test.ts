import { expect, test } from "vitest";
import { nodeAt } from "../../server/src/syntax/tree/spans";
import { open, xsd, XSI } from "../features/completion/workspace";

function describeAt(marked: string, files = {}) {
  const { document, check, offset } = open(marked, files);
  return check.guides()[0].describe(nodeAt(document.tree, offset));
}

const doc = (text) => `<xs:annotation><xs:documentation>${text}</xs:documentation></xs:annotation>`;
const shapes = {
  "schema.xsd": xsd(`<xs:element name="shape" type="Shape">${doc("\n   A shape.\n   Any.\n")}</xs:element>
    <xs:complexType name="Shape" abstract="true"><xs:attribute name="unit" default="mm">${doc("The unit.")}
      <xs:simpleType><xs:restriction base="xs:token"><xs:enumeration value="mm">${doc("Small.")}</xs:enumeration>
      <xs:enumeration value="m"/></xs:restriction></xs:simpleType></xs:attribute></xs:complexType>
    <xs:complexType name="Circle"><xs:complexContent><xs:extension base="Shape">
      <xs:attribute name="radius" type="xs:int" use="required"/></xs:extension></xs:complexContent></xs:complexType>`),
};

test("an XSD describes an element, its attributes and its subtypes", () => {
  const shape = describeAt("<$0shape/>", shapes);
  expect(shape).toMatchObject({ documentation: "A shape.\nAny.", typeName: "Shape", isAbstract: true });
  expect(shape.subtypes.map(({ local }) => local)).toEqual(["Circle"]);
  expect(shape.attributes).toMatchObject([
    {
      documentation: "The unit.",
      value: { typeName: "xs:token", default: "mm", choices: [{ text: "mm", documentation: "Small." }, { text: "m" }] },
    },
  ]);
});

test.each(["/>", ""])("xsi:type chooses the description, with the tag ended by '%s'", (end) => {
  const { attributes } = describeAt(`<$0shape ${XSI} xsi:type="Circle"${end}`, shapes);
  expect(attributes.map(({ name, isRequired }) => [name.local, isRequired])).toEqual([
    ["unit", false],
    ["radius", true],
  ]);
});

test("a DTD's documentation is the comment before a declaration", () => {
  const dtd = `<!-- The root. --> <!ELEMENT a (b)> <!ELEMENT b EMPTY>
    <!-- Its kind. --><!ATTLIST a kind (x|y) "x"> <!-- Both. --><!ATTLIST a id ID #REQUIRED n CDATA #IMPLIED>`;
  for (const a of [describeAt(`<!DOCTYPE a [${dtd}]><$0a/>`), describeAt("<$0a/>", { "schema.dtd": dtd })]) {
    expect(a.documentation).toBe("The root.");
    expect(a.attributes.map(({ documentation }) => documentation)).toEqual(["Its kind.", undefined, undefined]);
    expect(a.attributes[0].value.accepts("z")).toBe(false);
  }
  expect(describeAt("<a><$0b/></a>", { "schema.dtd": dtd }).documentation).toBeUndefined();
});
