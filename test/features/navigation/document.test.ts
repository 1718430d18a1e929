import { describe, expect, test } from "vitest";
import { schema } from "../../schema/xsd/schemas";
import { checkDefinition, checkRefusal, checkRename } from "./check";
import { workspace } from "./workspace";

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const bound = (body: string, content: string, attributes = "") => ({
  "doc.xml": `<r ${XSI} xsi:noNamespaceSchemaLocation="s.xsd" ${attributes}>${content}</r>`,
  "s.xsd": schema(body),
});
const root = (children: string, constraints = "") =>
  `<xs:element name="r"><xs:complexType><xs:choice maxOccurs="unbounded">${children}</xs:choice></xs:complexType>${constraints}</xs:element>`;
const withAttributes = (name: string, attributes: string) =>
  `<xs:element name="${name}"><xs:complexType>${attributes}</xs:complexType></xs:element>`;

describe("definition into the grammar", () => {
  const colours = (red: string) =>
    `<xs:simpleType name="C"><xs:restriction base="xs:token"><xs:enumeration value="blue"/><xs:enumeration value="${red}"/></xs:restriction></xs:simpleType>`;

  test("of an element, from either tag", () => {
    checkDefinition(bound(`<xs:element name="é"/>${root('<xs:element name="«é»"/>')}`, "<é$0/>"));
    checkDefinition(bound(root('<xs:element name="«a»"/>'), "<a></$0a>"));
  });

  test("of an attribute", () =>
    checkDefinition(bound(root(withAttributes("a", '<xs:attribute name="«b»"/>')), '<a b$0=""/>')));

  test("of an enumerated value", () => {
    checkDefinition(bound(colours("«red»") + root('<xs:element name="a" type="C"/>'), "<a> red$0</a>"));
    checkDefinition(
      bound(colours("«red»") + root(withAttributes("a", '<xs:attribute name="c" type="C"/>')), '<a c="$0red"/>'),
    );
  });

  test("of the type that xsi:type names", () => {
    const types = `<xs:complexType name="B"/><xs:complexType name="«D»"><xs:complexContent><xs:extension base="B"/></xs:complexContent></xs:complexType>`;
    checkDefinition(bound(types + root('<xs:element name="a" type="B"/>'), '<a xsi:type="D$0"/>'));
  });

  test("in a DTD", () => {
    checkDefinition({ "doc.xml": '<!DOCTYPE a SYSTEM "a.dtd"><a$0/>', "a.dtd": "<!ELEMENT «a» EMPTY>" });
    checkDefinition('<!DOCTYPE a [<!ELEMENT a EMPTY><!ATTLIST a «b» CDATA #IMPLIED>]><a $0b=""/>');
  });

  test("is nothing without a grammar", () => checkDefinition('<a$0 b="c"/>'));
});

describe("an element", () => {
  test("is renamed in both tags", () => checkRename('<r xmlns:p="u"><«a»><a/></«a$0»></r>', "p:b"));
  test("leaves the end tag of its parent alone", () => checkRename("<a><«a$0»></a>"));
  test("offers its whole name", () => {
    expect(workspace('<p:a$0 xmlns:p="u"/>').prepareRename()).toBe('<[p:a] xmlns:p="u"/>');
  });
  test.each(["", "1a", "a b", "a:b:c", "a>"])("cannot be named %j", (name) =>
    checkRefusal("<a$0/>", name, "cannot be the name"),
  );
  test("needs a declared prefix", () => checkRefusal("<a$0/>", "p:a", 'The prefix "p" is not declared'));
  test("text is not renamed", () => checkRefusal("<a>te$0xt</a>", "b", "Nothing here can be renamed"));
});

describe("a prefix", () => {
  test("leads to the declaration in force", () => checkDefinition('<a xmlns:p="1"><b xmlns:«p»="2"><p$0:c/></b></a>'));

  test("is renamed in its scope only, and not in data", () => {
    checkRename(
      `<r><«p»:a xmlns:«p$0»="u" «p»:b="p:data" ${XSI}><c xsi:type=" «p»:T">p:text</c><p:d xmlns:p="v"/><pp:e xmlns:pp="w"/></«p»:a><p:f xmlns:p="u"/></r>`,
    );
  });

  test("is renamed in a schema's names, lists and paths", () => {
    const body = `<xs:union memberTypes="«t$0»:a xs:int «t»:b"/><xs:selector xpath=".//«t»:a|«t»:*/@«t»:b"/>
      <xs:assert test="«t»:a &lt; &quot;t:b&quot; and child::«t»:c"/><xs:attribute fixed="t:data"/>
      <xs:restriction base="xs:QName"><xs:enumeration value="«t»:x"/></xs:restriction>`;
    checkRename({ "a.xsd": schema(body, 'xmlns:«t»="urn:t"') });
  });

  test("is renamed in a stylesheet's expressions", () => {
    checkRename(`<x:stylesheet xmlns:x="http://www.w3.org/1999/XSL/Transform" xmlns:«t$0»="u" exclude-result-prefixes="x «t»">
      <x:template match="«t»:a[. = 't:b']" name="«t»:n"><a href="t:c{«t»:d}{{t:e}}"/></x:template></x:stylesheet>`);
  });

  test("is renamed in values that the schema calls QName", () => {
    const body = root('<xs:element name="a" type="xs:QName"/><xs:element name="b" type="xs:string"/>');
    checkRename(bound(body, "<a>«p»:x</a><b>p:x</b>", 'xmlns:«$0p»="u"'));
  });

  test("may take a name that changes no meaning", () => {
    checkRename('<r xmlns:q="other"><«p»:a xmlns:«p$0»="u"><q:b xmlns:q="v"/><«p»:c xmlns:q="u"/></«p»:a></r>', "q");
  });

  test.each([
    ['<a xmlns:p$0="u" xmlns:q="v"/>', "already declares"],
    ['<r xmlns:q="v"><a xmlns:p$0="u">\n<q:b/></a></r>', "in use on line 2"],
    [`<r xmlns:q="v" ${XSI}><a xmlns:p$0="u" xsi:type="q:T"/></r>`, "in use on line 1"],
    ['<p:a xmlns:p$0="u">\n<b xmlns:q="v"><p:c/></b></p:a>', 'Line 2 declares "q"'],
    ['<!DOCTYPE a [<!ENTITY e "<p:b/>">]><a xmlns:p$0="u">&e;</a>', "comes from a reference"],
  ])("is not renamed to q in %j", (text, message) => checkRefusal(text, "q", message));

  test("cannot be xml, or hold a colon", () => {
    checkRefusal('<a xmlns:p$0="u"/>', "xml", "reserved");
    checkRefusal('<a xmlns:p$0="u"/>', "a:b", "cannot be a prefix");
  });
});

describe("an ID", () => {
  const dtd = (content: string, more = "") =>
    `<!DOCTYPE r [<!ELEMENT r ANY><!ELEMENT a EMPTY><!ATTLIST a n ID #IMPLIED to IDREFS #IMPLIED text CDATA #IMPLIED>${more}]><r>${content}</r>`;

  test("is found from an item of a list", () => checkDefinition(dtd('<a to="x y$0"/><a n="x"/><a n="«y»"/>')));

  test("is renamed with its references", () => {
    checkRename(dtd('<a to="«é» éé\n «é»" text="é"/><a n="«é$0»"/><a n="éé" to="«é»"/>'));
    const attributes = '<xs:attribute name="n" type="xs:ID"/><xs:attribute name="to" type="xs:IDREFS"/>';
    const body = root(`${withAttributes("a", attributes)}<xs:element name="b" type="xs:IDREF"/>`);
    checkRename(bound(body, '<a n="«é»" to="y «é$0» «é»"/><a n="y"/><b> «é» </b>'));
  });

  test("references can leave the definition out", () => {
    expect(workspace(dtd('<a n="x$0"/><a to="x"/>')).references(false)[0]).toContain('<a n="x"/><a to="[x]"/>');
  });

  test("is renamed with the pointers to it, without a schema too", () => {
    checkRename('<r><a xml:id="«x$0»"/><b target="#y #«x»" href="other.xml#x"/></r>');
    checkRename('<svg><a id="«x»"/><b fill="url(#«x$0»)"/></svg>');
    checkRefusal('<r><a xml:id="x$0"/><a xml:id="y"/></r>', "y", "already used");
  });

  test("must be a new name", () => {
    checkRefusal(dtd('<a n="x$0"/>\n<a n="y"/>'), "y", '"y" is already used on line 2.');
    checkRefusal(dtd('<a n="x$0"/>'), "1", "cannot be an ID");
  });

  test("is not renamed where a reference is not written out", () => {
    checkRefusal(dtd('<a n="x$0"/><a n="y" to="y &e;"/>', '<!ENTITY e "x">'), "z", "comes from a reference");
    checkRefusal(dtd('<a n="x$0"/>', '<!ATTLIST a d IDREF "x">'), "z", "a default");
  });
});

describe("a key", () => {
  const keyed = (type: string, content: string, fields = '<xs:field xpath="@n"/>') => {
    const attributes = `<xs:attribute name="n" type="xs:${type}"/><xs:attribute name="v"/>`;
    const constraints = `<xs:keyref name="ref" refer="key"><xs:selector xpath="to"/>${fields}</xs:keyref>
      <xs:key name="key"><xs:selector xpath="a"/>${fields}</xs:key>`;
    const group = root(withAttributes("a", attributes) + withAttributes("to", attributes), constraints);
    return bound(root(group.replace('name="r"', 'name="g"')), content);
  };

  test("is found in the scope of the reference", () => {
    checkDefinition(keyed("int", '<g><a n="1"/></g><g><to n="01$0"/><a n="«1»"/></g>'));
  });

  test("is renamed in its scope, however it is spelt", () => {
    checkRename(keyed("int", '<g><a n="1"/><a n="2"/><to n="1"/></g><g><to n="«01»"/><a n="«1$0»"/></g>'), "2");
  });

  test("of several fields is told from those that share its first", () => {
    const content = '<g><a n="«x$0»" v="1"/><a n="x" v="2"/><to n="x" v="2"/><to n="«x»" v="1"/></g>';
    checkRename(keyed("string", content, '<xs:field xpath="@n"/><xs:field xpath="@v"/>'));
  });

  test("stays text", () => {
    checkRename(keyed("string", `<g><a n="«a b$0»"/><to n='«a b»'/></g>`), `<"&'`, "&lt;&quot;&amp;&apos;");
  });

  test("must be of its type, and new by value", () => {
    const files = keyed("int", '<g><a n="1$0"/><a n="2"/></g>');
    checkRefusal(files, "x", '"x" is not a valid xs:int.');
    checkRefusal(files, "02", "already used");
  });
});
