import { expect, test } from "vitest";
import { schema } from "../../schema/xsd/schemas";
import { workspace } from "./workspace";

const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const check = (files, expected: string[], catalog?) => expect(workspace(files, catalog).links()).toEqual(expected);

test("links schema locations, through catalogs", () => {
  const text = `<é ${XSI} i:schemaLocation="urn:a a.xsd\n urn:b http://example.org/data.xsd"><b i:noNamespaceSchemaLocation=" n.xsd"/></é>`;
  const catalog = { "http://example.org/data.xsd": "local/b.xsd" };
  check(text, ["a.xsd → a.xsd", "http://example.org/data.xsd → local/b.xsd", "n.xsd → n.xsd"], catalog);
  check(`<a ${XSI} i:schemaLocation="urn:a my files/a.xsd"/>`, ["my files/a.xsd → my%20files/a.xsd"]);
});

test("links instructions", () => {
  const text = `<?xml-model title="é href='no'" href='a.rng'?><?xml-stylesheet href="a&amp;b.xsl"?><?xml-stylesheet href="#in"?><?other href="x"?><a/>`;
  check(text, ["a.rng → a.rng", "a&amp;b.xsl → a&b.xsl"]);
});

test("links system identifiers", () => {
  const text =
    '<!DOCTYPE a PUBLIC "-//A" "a.dtd" [<!-- <!ENTITY x SYSTEM "x"> --><!ENTITY c SYSTEM "c.xml"><!ENTITY v "v">]><a/>';
  check(text, ["a.dtd → dtds/a.dtd", "c.xml → c.xml"], { "-//A": "dtds/a.dtd" });
  check({ "d/a.dtd": "<!ENTITY % m PUBLIC 'm' '../m.mod'>" }, ["../m.mod → m.mod"]);
});

test("links a schema's other files", () => {
  const body = ["include", "import", "redefine", "override"].map((kind) => `<xs:${kind} schemaLocation="${kind}"/>`);
  const imports = '<xs:import namespace="urn:a"/><xs:import namespace="urn:unknown"/>';
  const expected = ["include → include", "import → import", "redefine → redefine", "override → override", "urn:a → a"];
  check({ "s.xsd": schema(body.join("") + imports) }, expected, { "urn:a": "a" });
});

test.each([
  ["http://www.w3.org/2001/XInclude", "include href"],
  ["http://www.w3.org/1999/XSL/Transform", "import href"],
  ["http://relaxng.org/ns/structure/1.0", "externalRef href"],
  ["http://purl.oclc.org/dsdl/schematron", "include href"],
  ["urn:oasis:names:tc:entity:xmlns:xml:catalog", "system uri"],
  ["urn:oasis:names:tc:entity:xmlns:xml:catalog", "nextCatalog catalog"],
])("links in %s: %s, with xml:base", (namespace, tag) => {
  check(`<r xml:base="in/"><${tag}="b" xmlns="${namespace}"/><${tag}="other"/></r>`, ["b → in/b"]);
});

test("links to nothing that would run a command", () => check('<?xml-model href="command:quit"?><a/>', []));
