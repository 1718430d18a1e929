import { describe, expect, test } from "vitest";
import { open, xsd, XSI } from "../completion/workspace";
import { fixesOf, results } from "./check";
import { DTD, ORDER, QUALIFIED, UNQUALIFIED, XSD } from "./orders";

const titles = (text, files) => fixesOf(text, files).map(({ title, isSafe }) => (isSafe ? "✓ " : "") + title);
const root = (body: string, more = "") => ({
  "schema.xsd": xsd(`<xs:element name="r"><xs:complexType>${body}</xs:complexType></xs:element>${more}`),
});

describe.each([
  ["XSD", XSD],
  ["DTD", DTD],
])("%s", (_, files) => {
  test.each([
    [/quantity/g, "Quantity", "✓ Change <Quantity> to <quantity>"],
    [/quantity/g, "quantiy", "✓ Change <quantiy> to <quantity>"],
    [/remark/g, "remarks", "Change <remarks> to <remark>"],
    ["code=", "Code=", "✓ Change Code to code"],
    ["gift=", "gfit=", "Change gfit to gift"],
    ['"true"', '"TRUE"', '✓ Change "TRUE" to "true"'],
    ['after="first"', 'after="frist"', 'Change "frist" to "first"'],
    ['"second"', '"first"', 'Change "first" to "first2"'],
    [' code="second"', "", "Add the attribute code"],
    ["<remark>", "<extra/><remark>", "Remove <extra>"],
    ["<remark>", "oops<remark>", "Remove the text"],
    [/<quantity>2.*/g, "", "Insert <quantity>"],
    [/<remark>.*/g, "<x>$&</x>", "Remove <x> but keep its content"],
  ])("%s as %s", (from, to, title) => {
    expect(titles(ORDER.replace(from, to), files)[0]).toBe(title);
  });

  test("moves an element with its comments", () => {
    const commented = ORDER.replace("<remark>Café</remark>", "<!-- above -->\n  $& <!-- beside -->");
    const [remark] = / {2}<!-- above[^]*beside -->\n/.exec(commented);
    expect(results(commented.replace(remark, "").replace("</order>", `${remark}$&`), files)[0]).toBe(`✓ ${commented}`);
  });

  test("inserts valid content, with the indentation and line ends around it", () => {
    const [{ text }] = fixesOf("<order>\r\n\t<placed>1998-12-15</placed>\r\n</order>", files);
    expect(text).toMatch(
      /placed>\r\n\t<line code="\w+">\r\n\t\t<quantity.*>\r\n\t\t<price.*>\r\n\t<\/line>\r\n<\/order>$/,
    );
    expect(open(text, files).errors()).toEqual([]);
  });
});

describe("namespaces", () => {
  test("declares the default namespace", () => {
    expect(results(ORDER, QUALIFIED)).toEqual([`✓ ${ORDER.replace("<order", '$& xmlns="urn:shop"')}`]);
  });

  test("takes a prefix where the children are in no namespace", () => {
    const fixed = ORDER.replace("<order", '<shop:order xmlns:shop="urn:shop"').replace("</order", "</shop:order");
    expect(results(ORDER, UNQUALIFIED)).toEqual([`✓ ${fixed}`]);
  });

  test("gives a forgotten prefix to the children too", () => {
    const prefixed = ORDER.replace(/<\/?(?=\w)/g, "$&s:").replace("<s:order", '$& xmlns:s="urn:shop"');
    const broken = prefixed.replace(/<s:line[^]*?<\/s:line>/, (line) => line.replaceAll("s:", ""));
    expect(results(broken, QUALIFIED)).toEqual([`✓ ${prefixed}`]);
  });

  test("is not sure enough to overwrite a namespace", () => {
    const inNamespace = (uri) => ORDER.replace("<order", `$& xmlns="${uri}"`);
    expect(results(inNamespace("urn:old"), QUALIFIED)).toEqual([inNamespace("urn:shop")]);
  });
});

test("offers each branch of a choice", () => {
  const files = root('<xs:choice><xs:element name="a"/><xs:element name="b"/></xs:choice>');
  expect(results("<r/>", files).map((text) => text.replace(/\s/g, ""))).toEqual(["<r><a/></r>", "<r><b/></r>"]);
});

test("sorts children that have one possible order", () => {
  const files = root(
    `<xs:sequence>${[..."abcd"].map((name) => `<xs:element name="${name}"/>`).join("")}</xs:sequence>`,
  );
  expect(results("<r><d/><c/><b/><a/></r>", files)[0]).toBe("✓ <r><a/><b/><c/><d/></r>");
});

test("is not sure of a move where the order says what belongs together", () => {
  const files = root(
    '<xs:sequence maxOccurs="9"><xs:element name="a"/><xs:element name="b" minOccurs="0"/></xs:sequence>',
  );
  expect(titles("<r><b/><a/><a/></r>", files)[0]).toBe("Move <a> before <b>");
});

test("offers the element that is missing around one", () => {
  const list = '<xs:complexType><xs:sequence><xs:element name="item"/></xs:sequence></xs:complexType>';
  const files = root(`<xs:sequence><xs:element name="list">${list}</xs:element></xs:sequence>`);
  expect(results("<r><item/></r>", files)[0]).toBe("<r><list><item/></list></r>");
});

test("offers types and substitutes for what is abstract", () => {
  const files = root(
    '<xs:choice><xs:element name="e" type="Base"/><xs:element ref="head"/></xs:choice>',
    `<xs:complexType name="Base" abstract="true"/>
     <xs:complexType name="Circle"><xs:complexContent><xs:extension base="Base"/></xs:complexContent></xs:complexType>
     <xs:element name="head" abstract="true"/><xs:element name="member" substitutionGroup="head"/>`,
  );
  expect(results("<r><e/></r>", files)).toEqual([`<r><e ${XSI} xsi:type="Circle"/></r>`]);
  expect(titles(`<r ${XSI}><e xsi:type="circle"/></r>`, files)).toEqual(["✓ Set xsi:type to Circle"]);
  expect(results("<r><head/></r>", files)).toContain("<r><member/></r>");
});

test("makes an empty value nil where it may be", () => {
  const files = root('<xs:sequence><xs:element name="n" type="xs:int" nillable="true"/></xs:sequence>');
  expect(results(`<r ${XSI}><n/></r>`, files)).toContain(`<r ${XSI}><n xsi:nil="true"/></r>`);
});

test("lets the schema say which of two tags is misspelt", () => {
  expect(results(ORDER.replace("<remark>", "<remrak>"), XSD)[0]).toBe(`✓ ${ORDER}`);
});

test("mends a DOCTYPE's root, and white space in an empty element", () => {
  expect(results("<!DOCTYPE a [<!ELEMENT b EMPTY>]><b/>")).toEqual(["<!DOCTYPE b [<!ELEMENT b EMPTY>]><b/>"]);
  expect(results("<r>\n</r>", root(""))).toEqual(["✓ <r></r>"]);
});

test("mends the field of a reference that is at fault, and offers to remove a copy", () => {
  const attributes = '<xs:complexType><xs:attribute name="id"/><xs:attribute name="v"/></xs:complexType>';
  const fields = '<xs:field xpath="@id"/><xs:field xpath="@v"/>';
  const files = {
    "schema.xsd": xsd(`<xs:element name="r"><xs:complexType><xs:choice maxOccurs="9">
      <xs:element name="key">${attributes}</xs:element><xs:element name="ref">${attributes}</xs:element>
      </xs:choice></xs:complexType><xs:key name="k"><xs:selector xpath="key"/>${fields}</xs:key>
      <xs:keyref name="f" refer="k"><xs:selector xpath="ref"/>${fields}</xs:keyref></xs:element>`),
  };
  const key = '<key id="a" v="1.0"/>';
  expect(titles(`<r>${key}<ref id="a" v="1,0"/></r>`, files)).toEqual(['Change "1,0" to "1.0"']);
  expect(results(`<r>${key}${key}</r>`, files)).toEqual([`<r>${key}</r>`]);
});
