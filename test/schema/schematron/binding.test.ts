import { describe, expect, test } from "vitest";
import { checkFile } from "../../../server/src/schema/check";
import { checkText, findings, named, optionsFor } from "../check";
import { lines, rule, SCH, schema } from "./rules";

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const assertion = (id: string) => `<assert id="${id}" test="false()">No.</assert>`;
const pattern = (id: string, context = "n") =>
  `<pattern ${SCH} id="${id}"><rule context="${context}">${assertion(id)}</rule></pattern>`;
const xsd = (
  appinfo = "",
) => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="n" type="xs:int">
  <xs:annotation><xs:appinfo>${appinfo}</xs:appinfo><xs:documentation>${pattern("example")}</xs:documentation></xs:annotation></xs:element></xs:schema>`;
const rng = (annotations: string) =>
  `<element xmlns="http://relaxng.org/ns/structure/1.0" name="n">${annotations}<empty/></element>`;
const phased = schema(
  `<phase id="p"><active pattern="P"/></phase><phase id="q"><active pattern="Q"/></phase>${pattern("P")}${pattern("Q")}`,
);
const files = { "n.xsd": xsd(), "r.sch": schema(pattern("R")), "phased.sch": phased };
const codes = (text: string, more = {}, others = {}) =>
  checkText(text, { ...files, ...others }, more).problems.map(({ code }) => code);
const model = (href: string, more = "") => `<?xml-model href="${href}" ${more}?>`;
const HINTED = `<n ${XSI} xsi:noNamespaceSchemaLocation="n.xsd">x</n>`;

describe("rules apply beside a grammar", () => {
  test.each([
    ["two options", "<n>x</n>", { schemas: named("n.xsd", "r.sch") }],
    ["an option and a hint", HINTED, { schemas: named("r.sch") }],
    ["two instructions", `${model("n.xsd")}${model("r.sch")}<n>x</n>`, {}],
    ["an instruction and a hint", model("r.sch") + HINTED, {}],
    ["an association and a hint", HINTED, { associations: [{ pattern: "*", schemas: named("r.sch") }] }],
  ])("%s", (_, text, more) => {
    expect(codes(text, more)).toEqual(["R", "invalid-value"]);
  });

  test("an instruction and a DOCTYPE", () => {
    expect(codes(`${model("r.sch")}<!DOCTYPE n [<!ELEMENT n EMPTY>]><n a="1"/>`)).toHaveLength(2);
  });

  test("named rules replace the hint for a namespace that they declare, and make another dead one a warning", () => {
    const text = `<n xmlns="u" ${XSI} xsi:schemaLocation="u none.xsd"/>`;
    expect(codes(text, { schemas: named("u.sch") }, { "u.sch": schema('<ns prefix="u" uri="u"/>') })).toEqual([]);
    expect(findings(text, files, { schemas: named("r.sch") })).toEqual([
      expect.stringMatching(/^warning unavailable-schema/),
    ]);
  });

  test("but not to a malformed document", () => {
    expect(codes("<n>&</n>", { schemas: named("r.sch") })).not.toContain("R");
  });

  test("also to a file that would stream", () => {
    const bytes = new TextEncoder().encode("<n>1</n>");
    const input = { uri: "file:///big.xml", read: () => bytes, chunks: () => [bytes].values(), size: 1e9 };
    const { problems } = checkFile(input, optionsFor(files, { schemas: named("n.xsd", "r.sch") }));
    expect(problems.map(({ code }) => code)).toEqual(["R"]);
  });
});

describe("phases", () => {
  test.each([
    [model("phased.sch"), undefined, ["P", "Q"]],
    [model("phased.sch", 'phase="q"'), undefined, ["Q"]],
    [model("phased.sch", "phase='q'") + model("phased.sch", 'phase="p"'), undefined, ["P", "Q"]],
    [model("phased.sch", 'phase="q"'), "p", ["P"]],
    [model("phased.sch") + model("r.sch"), "p", ["P", "R"]],
    [model("phased.sch", 'phase="x"'), undefined, ["unknown-phase"]],
  ])("%s with the option %s", (prolog, phase, expected) => {
    expect(codes(`${prolog}<n/>`, { phase }).sort()).toEqual(expected);
  });

  test("one that no schema has means that the job is not done", () => {
    const { problems } = checkText("<n/>", files, { schemas: named("phased.sch", "r.sch"), phase: "x" });
    expect(problems).toMatchObject([
      { incomplete: true, message: 'No schema has the phase "x". Choose p, q or #ALL.' },
    ]);
  });
});

describe("rules in a grammar", () => {
  const rnc = (query: string) =>
    `namespace s = "http://purl.oclc.org/dsdl/schematron"\nstart = [ s:rule [ context = "n" s:assert [ id = "E" test = "${query}" "No." ] ] ] element n { text }`;

  test.each([
    ["e.xsd", xsd(pattern("E"))],
    ["e.rng", rng(pattern("E")).replace("<empty/>", "<text/>")],
    ["e.rnc", rnc("xs:integer(.) eq 2")],
  ])("%s", (name, text) => {
    expect(findings(`${model(name)}${model(name)}<n>1</n>`, { [name]: text })).toEqual(["E [n] No."]);
  });

  test("a faulty pattern leaves the grammar and the others in force", () => {
    const grammar = rng(pattern("bad", "n[") + pattern("E"));
    expect(codes(`${model("e.rng")}<n>x</n>`, {}, { "e.rng": grammar })).toEqual([
      "faulty-schema",
      "E",
      "unexpected-text",
    ]);
  });

  test("a pattern does not run with the value of another's variable", () => {
    const withVariable = (id: string) => pattern(id).replace("<rule", '<let name="v" value="1"/><rule');
    const grammar = rng(withVariable("E") + withVariable("second"));
    expect(codes(`${model("e.rng")}<n/>`, {}, { "e.rng": grammar })).toEqual(["faulty-schema", "E"]);
  });

  test("a fault in the compact syntax is shown in its file", () => {
    const [{ related }] = checkText(`${model("e.rnc")}<n/>`, { "e.rnc": rnc("f()") }).problems;
    expect(related[0].file.text.slice(related[0].start, related[0].end)).toMatch(/test|f\(\)/);
  });
});

test("a schema with a fault judges no document", () => {
  const bad = schema(pattern("R") + rule("n", '<assert test="$x"/>'));
  const { problems } = checkText("<n/>", { "bad.sch": bad }, { schemas: named("bad.sch") });
  expect(problems).toMatchObject([
    { code: "unusable-schema", incomplete: true, related: [{ file: { uri: "file:///bad.sch" } }] },
  ]);
});

test.each([
  ["a.sch", schema(rule("n", '<assert test="$x"/><assert test="1 +"/>')), ["XPST0008 [$x]", "[+]"]],
  ["a.sch", `<pattern ${SCH}><rule context="p:n"><assert test="$x +"/></rule></pattern>`, ["[+]"]],
  ["a.sch", phased, []],
  ["a.rng", rng(pattern("E", "n[f()]")), ["warning XPST0017 [f()]"]],
])("%s is checked as a schema", (name, text, parts) => {
  const { problems, file } = checkFile({ uri: `file:///${name}`, read: () => Buffer.from(text) }, optionsFor({}));
  expect(lines(problems, file)).toEqual(parts.map((part) => expect.stringContaining(part)));
});
