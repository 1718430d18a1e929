import { describe, expect, test } from "vitest";
import { SchemaStore } from "../../../server/src/schema/check";
import { findings, named, optionsFor } from "../check";
import { faults, marks, RNG, validate, XSD_TYPES } from "./schemas";

const element = (body) => `<element name="a" ${RNG}>${body}</element>`;
const grammar = (body, attributes = "") => `<grammar ${RNG} ${attributes}>${body}</grammar>`;

describe("one mistake is one fault, in its place", () => {
  test.each([
    [element("<zeroOrmore><text/></zeroOrmore>"), "unexpected-element [zeroOrmore]", "Expected <zeroOrMore>"],
    [element('<ref nmae="b"/>'), "unexpected-attribute [nmae]", 'Expected "name"'],
    [element("<attribute/>"), "missing-attribute [attribute]", '"name"'],
    [element(""), "missing-element [element]", "<empty/> or <text/>"],
    [element("<empty/> words"), "unexpected-text [words]", "Text is not allowed"],
    [element('<data type="int"/>'), "undefined-component [int]", "add datatypeLibrary"],
    [element('<data type="xsd:int"/>'), "invalid-value [xsd:int]", "datatypeLibrary"],
    [
      element(`<data type="int" datatypeLibrary="http://www.w3.org/2001/XMLSchema"/>`),
      "unknown-library [int]",
      "Write",
    ],
    [element(`<value type="int" ${XSD_TYPES}>one</value>`), "invalid-value [one]", "whole number"],
    [element('<attribute name="p:b"/>'), "undeclared-prefix [p:b]", "xmlns:p"],
    [element('<externalRef href="gone.rng"/>'), "unavailable-schema [gone.rng]", "does not exist"],
    [element('<externalRef href="main.rng"/>'), "circular-definition [main.rng]", "includes itself"],
    ['<element name="a"><empty/></element>', "not-a-schema [element]", "namespace"],
    [grammar(""), "missing-start [grammar]", "no start"],
    ["# é\nstart = element é { itme }\nitem = text", "undefined-component [itme]", "Did you mean item?"],
    ["element a { text, empty | text }", "syntax-error [|]", "Add parentheses"],
    ["element a { element b { text } element c { text } }", "syntax-error [element]", 'Expected ",", "|", "&" or "}"'],
    ["element a { text", "syntax-error [text]", "the file ends"],
    ['element a { "b }', 'syntax-error ["b }]', "not closed"],
    ["element a { text };", "syntax-error [;]", "not allowed"],
    ["start = element a { text }\nlist = text", "syntax-error [list]", "write \\list"],
    ["element a { xsd:intger }", "undefined-component [xsd:intger]", "Did you mean integer?"],
    ["element a { xs:int }", "undeclared-prefix [xs:int]", "xsd:int"],
    ['element a { xsd:int { maxLength = "1" } }', "facet-not-applicable [maxLength]", "does not apply"],
    ['element a { xsd:token { enumeration = "1" } }', "facet-not-applicable [enumeration]", "choice of values"],
    ['element a { xsd:token { pattern = "(" } }', "invalid-pattern [pattern]", "not valid"],
    ["start = b\nb = element b { text }\nb = empty", "duplicate-component [b]", "defined twice"],
    ["start = element a { b }\nb |= text\nb &= empty", "duplicate-component [b]", "both by choice and by interleave"],
    ["start = element a { b }\nb = (text, b)?", "circular-definition [b]", "refers to itself"],
    ["element * - * { text }", "invalid-name-class [*]", "no name would be left"],
    ["element a { attribute xmlns { text } }", "invalid-name-class [xmlns]", "not attributes"],
    ["start = element a { text }*", "prohibited-pattern [*]", "at the start"],
    ["element a { attribute b { attribute c { text } } }", "prohibited-pattern [c]", "inside an attribute"],
    ["element a { (attribute b { text }, text)+ }", "prohibited-pattern [b]", "repeated"],
    ["element a { attribute * { text } }", "prohibited-pattern [*]", "must be repeated"],
    ["element a { list { text } }", "prohibited-pattern [list]", "inside a list"],
    ['element a { string - ("x"?) }', "prohibited-pattern [?]", "exception"],
    ["element a { xsd:int, element b { empty } }", "misplaced-data [,]", "beside elements"],
    ["element a { xsd:int+ }", "misplaced-data [+]", "Use a list"],
    ["element a { attribute b { text }, attribute * { text }* }", "duplicate-attribute [,]", '"b" can occur twice'],
    ["element a { element b { text } & element b { empty } }", "ambiguous-interleave [&]", "<b> is in two parts"],
    ["element a { mixed { text } }", "ambiguous-interleave [mixed]", "Text is in two parts"],
  ])("%s", (schema, mark, words) => {
    const found = faults(schema);
    expect(marks(found)).toEqual([mark]);
    expect(found[0]).toContain(words);
  });
});

test("the restrictions hold only for what simplification leaves", () => {
  expect(faults("start = element a { text | (notAllowed, list { text }) }\nunused = unused, mixed { text }")).toEqual(
    [],
  );
});

describe("several files", () => {
  const base = "start = element doc { block* }\nblock = element p { text }";

  test("an include replaces and extends definitions, and inherits the namespace", () => {
    const files = {
      "main.rnc":
        'default namespace = "urn:d"\ninclude "base.rnc" { block = element q { text } }\nblock |= external "r.rng"',
      "base.rnc": base,
      "r.rng": `<element name="r" ${RNG}><empty/></element>`,
    };
    expect(marks(validate(files, '<doc xmlns="urn:d"><q/><r/><p/></doc>'))).toEqual(["unexpected-element [p]"]);
  });

  test("references follow xml:base", () => {
    const files = {
      "main.rng": `<group ${RNG} xml:base="one/"><group xml:base="two"><externalRef xml:base="three/x" href="a"/></group></group>`,
      "one/three/a": element("<empty/>"),
    };
    expect(validate(files, "<a/>")).toEqual([]);
  });

  test("a fault is in the file that has it, and a document gets one message", () => {
    const files = { "main.rnc": 'include "base.rnc"', "base.rnc": `${base}, gone, lost` };
    expect(marks(faults(files))).toEqual([
      "base.rnc: undefined-component [gone]",
      "base.rnc: undefined-component [lost]",
    ]);
    expect(marks(validate(files, "<doc/>"))).toEqual(["unusable-schema [doc]"]);
  });

  test("what an unreadable file may define is not missed", () => {
    expect(marks(faults('include "gone.rnc"\nstart = a | b'))).toEqual(['unavailable-schema ["gone.rnc"]']);
  });

  test("only what is defined can be replaced", () => {
    const files = { "main.rnc": 'include "base.rnc" { inline = text }', "base.rnc": base };
    expect(marks(faults(files))).toEqual(["undefined-component [inline]"]);
  });

  test("a module gets one warning, and its own faults", () => {
    const module = "p = element p { common, inline* }\nq = element q { common, block, mixed { text } }";
    expect(marks(faults(module))).toEqual(["warning partial-schema [p]", "ambiguous-interleave [mixed]"]);
    expect(marks(faults("start = element a { b, c, d, e, f, g }"))).toEqual(["undefined-component [b]"]);
  });
});

test("a fault that leaves the meaning clear does not stop validation", () => {
  const schema = 'namespace p = "u" namespace p = "u" element a { xsd:string { length = "2" minLength = "1" } }';
  expect(marks(faults(schema))).toEqual(["duplicate-prefix [p]", "conflicting-facets [minLength]"]);
  expect(marks(validate(schema, "<a>xyz</a>"))).toEqual(["warning faulty-schema [a]", "wrong-length [xyz]"]);
});

test("a chain too long to follow is an error, not a crash", () => {
  const chain = Array.from({ length: 10_000 }, (_, index) => `d${index} = d${index + 1}`).join("\n");
  expect(marks(faults(`start = d0\n${chain}\nd10000 = element a { text }`))).toEqual(["too-complex []"]);
});

test("xml-model finds either syntax whatever the file's name, and a file named twice applies once", () => {
  const files = { compact: "# A schema\nelement a { empty }", xml: element("<empty/>") };
  for (const name of Object.keys(files)) {
    const model = `<?xml-model href="${name}"?>`;
    expect(marks(findings(`${model}${model}<a b=""/>`, files))).toEqual(["unexpected-attribute [b]"]);
  }
});

test.each([
  [
    "main.rnc",
    'namespace s = "http://purl.oclc.org/dsdl/schematron"\ns:ns [ prefix = "p" uri = "u" ]\nstart = [ s:rule [ context = "a" s:assert [ test = "1 < 2" "é & b" ] ] ] element a { empty }',
  ],
  [
    "main.rng",
    grammar(
      '<s:ns prefix="p" uri="u"/><start><element name="a"><s:rule context="a"><s:assert test="1 &lt; 2">é &amp; b</s:assert></s:rule><empty/></element></start>',
      'xmlns:s="http://purl.oclc.org/dsdl/schematron"',
    ),
  ],
])("the Schematron in %s comes with its places", (name, text) => {
  const embedded = new SchemaStore()
    .get(named(name), optionsFor({ [name]: text }).loader, undefined)
    .embeddedSchematron();
  expect(embedded.map(({ tree, element }) => tree.name(element).local)).toEqual(["ns", "rule"]);
  const { tree, element: rule, placeOf } = embedded[1];
  const assertion = tree.firstChild(rule);
  const condition = tree.attribute(assertion, "test");
  expect([tree.value(condition), tree.value(assertion)]).toEqual(["1 < 2", "é & b"]);
  const written = [rule, condition].map(placeOf).map(({ file, start, end }) => [file.uri, file.text.slice(start, end)]);
  expect(written).toEqual([
    [`file:///${name}`, "s:rule"],
    [`file:///${name}`, "test"],
  ]);
});
