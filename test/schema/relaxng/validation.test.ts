import { describe, expect, test } from "vitest";
import { DocumentCheck } from "../../../server/src/schema/check";
import { parse } from "../../../server/src/syntax/document";
import { nodeAt } from "../../../server/src/syntax/tree/spans";
import { DOCUMENT_URI, named, optionsFor } from "../check";
import { faults, marks, RNG, validate } from "./schemas";

const inA = (content) => `start = element a { ${content} }\nb = element b { empty }\nc = element c { empty }`;

describe("more than names decides", () => {
  const byAttribute = '(element x { attribute k { "1" } }, b) | (element x { attribute k { "2" } }, c)';
  const byContent = "(element x { b }, b) | (element x { c }, c)";
  const byValue = "(element x { xsd:int }, b) | (element x { xsd:date }, c)";

  test.each([
    [byAttribute, '<x k="2"/><c/>', []],
    [byAttribute, '<x k="2"/><b/>', ["unexpected-element [b]"]],
    [byAttribute, '<x k="3"/><c/>', ["not-in-enumeration [3]"]],
    [byContent, "<x><c/></x><c/>", []],
    [byContent, "<x><b/></x><c/>", ["unexpected-element [c]"]],
    [byContent, "<x/><c/>", ["missing-element [x]"]],
    [byValue, "<x>2020-<!-- -->01-01</x><c/>", []],
    [byValue, "<x>1</x><c/>", ["unexpected-element [c]"]],
    [byValue, "<x>no</x><c/>", ["no-matching-member [no]"]],
    ["b, text, c", " <b/>one<!-- -->two<c/>&#32;", []],
    ["b, text, c", "<b/><c/>late", ["unexpected-text [late]"]],
    ["xsd:int | b+", " <b/> <b/> ", []],
    ["xsd:int | b+", "1<b/>", ["unexpected-element [b]"]],
    ["xsd:int?", " ", []],
    ["xsd:int?", "x", ["invalid-value [x]"]],
    ['string ""', " ", ["not-in-enumeration [a]"]],
    ["b & c* & text", "<c/>x<b/><c/>", []],
    ["b+", "words", ["unexpected-text [words]"]],
  ])("%s: %s", (content, children, expected) => {
    expect(marks(validate(inA(content), `<a>${children}</a>`))).toEqual(expected);
  });
});

test.each([
  [
    "attribute name { text }",
    '<a nmae=""/>',
    'unexpected-attribute [nmae] The attribute "nmae" is not allowed on <a>. Expected "name".',
  ],
  ["attribute p { text } | attribute q { text }", "<a/>", 'missing-attribute [a] <a> needs the attribute "p" or "q".'],
  ["attribute * { text }+", "<a/>", "missing-attribute [a] <a> needs any attribute."],
  [
    "attribute p { text } | attribute q { text }",
    '<a p="" q=""/>',
    'unexpected-attribute [q] The attribute "q" is not allowed on <a> together with "p".',
  ],
  [
    'attribute k { "1" } | (attribute k { "2" }, attribute p { text })',
    '<a k="1" p=""/>',
    'unexpected-attribute [p] The attribute "p" is not allowed on <a> together with k="1".',
  ],
  [
    "attribute href { text } | b",
    "<a/>",
    'missing-element [a] <a> is incomplete. Expected the attribute "href", or else <b>.',
  ],
  [
    "(attribute href { text }, c) | b",
    '<a herf=""><c/></a>',
    'unexpected-attribute [herf] The attribute "herf" is not allowed on <a>. Expected "href".',
  ],
  [
    "text | b+",
    "<a>x<b/></a>",
    "unexpected-element [b] <b> is not allowed in <a> together with the text or elements before it.",
  ],
  ["text | b+", "<a><b/>x</a>", "unexpected-text [x] Text is not allowed at this place in <a>. Expected <b> or </a>."],
  ["empty", "<a>x</a>", "unexpected-text [x] Text is not allowed in <a>, which must be empty."],
  ["list { xsd:int+ }", "<a> 1 two 3 </a>", 'invalid-value [two] The item "two" of <a> must be a whole number.'],
  ["list { xsd:int, xsd:int }", "<a>1</a>", 'wrong-length [1] The value "1" of <a> needs more items.'],
  ["list { xsd:int }", "<a>1 2</a>", 'wrong-length [1 2] The value "1 2" of <a> must have no more than 1 item.'],
  ['token - "no"', "<a>no</a>", 'invalid-value [no] The value "no" of <a> is one that the schema excludes.'],
  [
    'xsd:token { pattern = "a.*" pattern = ".*z" }',
    "<a>ab</a>",
    'pattern-mismatch [ab] The value "ab" of <a> must match the pattern ".*z".',
  ],
])("%s: %s", (content, document, expected) => {
  expect(validate(inA(content), document)).toEqual([expected]);
});

test("a long list of what may come starts with what is needed", () => {
  const extras = [..."defghijklm"].map((name) => `element ${name} { empty }`).join(" | ");
  expect(validate(inA(`(${extras})*, element needed { empty }`), "<a><z/></a>")[0]).toContain("Expected <needed>, <d>");
});

test("values are compared in their type, QNames by namespace", () => {
  const schema = 'namespace p = "urn:p"\nelement a { attribute n { xsd:decimal "1.0" }, xsd:QName "p:x" }';
  expect(validate(schema, '<a n="01" xmlns:q="urn:p">q:x</a>')).toEqual([]);
  expect(marks(validate(schema, '<a n="1" xmlns:p="urn:q">p:x</a>'))).toEqual(["not-in-enumeration [p:x]"]);
});

test("names such as __proto__ are ordinary", () => {
  const schema = "start = __proto__\n__proto__ = element __proto__ { attribute constructor { text } }";
  expect(validate(schema, '<__proto__ constructor=""/>')).toEqual([]);
});

test("IDs are checked, even where a wildcard gives them conflicting types", () => {
  const schema = `start = element a { element b { attribute id { xsd:ID }?, attribute to { xsd:IDREFS }? }*, element raw { any }? }
    any = element * { attribute * { text }*, any }*`;
  expect(marks(faults(schema))).toEqual(["warning conflicting-id-types [*]"]);
  const found = validate(schema, '<a><b id="x" to="y z"/><b id="y"/><b id=" x"/><raw><b id="y"/></raw></a>');
  expect(marks(found)).toEqual(["unknown-id [z]", "duplicate-id [ x]"]);
});

describe("descriptions", () => {
  const compact = `namespace a = "http://relaxng.org/ns/compatibility/annotations/1.0"
    ## A length.
    ## Any.
    start = element size {
      ## The unit.
      [ a:defaultValue = "mm" ] attribute unit { ## Small.
        "mm" | "m" }?,
      (attribute exact { empty } | attribute about { xsd:int }), xsd:decimal }`;
  const xml = `<element name="size" ${RNG} xmlns:a="http://relaxng.org/ns/compatibility/annotations/1.0"
      datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes"><a:documentation>
      A length.
      Any.
    </a:documentation><optional><attribute name="unit" a:defaultValue="mm"><a:documentation>The unit.</a:documentation>
    <choice><value>mm</value><a:documentation>Small.</a:documentation><value>m</value></choice></attribute></optional>
    <choice><attribute name="exact"><empty/></attribute><attribute name="about"><data type="int"/></attribute></choice>
    <data type="decimal"/></element>`;

  function describeRoot(name, schema, text) {
    const document = parse(text, { uri: DOCUMENT_URI });
    const check = new DocumentCheck(document, optionsFor({ [name]: schema }, { schemas: named(name) }));
    return check.guides()[0].describe(nodeAt(document.tree, 1));
  }

  test.each([
    ["main.rnc", compact],
    ["main.rng", xml],
  ])("from %s", (name, schema) => {
    const { documentation, declaration, value, attributes } = describeRoot(name, schema, "<size ");
    expect(documentation).toBe("A length.\nAny.");
    expect(declaration.file.text.slice(declaration.start, declaration.end)).toBe("size");
    expect([value.typeName, value.accepts("1.5"), value.accepts("x")]).toEqual(["xs:decimal", true, false]);
    expect(attributes).toMatchObject([
      { documentation: "The unit.", value: { default: "mm", choices: [{ documentation: "Small." }, { text: "m" }] } },
      { name: { local: "exact" }, isRequired: false },
      { name: { local: "about" }, value: { typeName: "xs:int" } },
    ]);
  });

  test("an attribute rules out some others, and requires some", () => {
    const schema =
      'element a { (attribute k { "1" }, attribute p { text }) | (attribute k { "2" }, attribute q { text }) }';
    const { attributes } = describeRoot("main.rnc", schema, '<a k="2"/>');
    expect(attributes.map(({ name, isRequired, value }) => [name.local, isRequired, value.choices.length])).toEqual([
      ["k", true, 2],
      ["q", true, 0],
    ]);
  });
});
