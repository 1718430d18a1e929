import { describe, expect, test } from "vitest";
import { compile, complexType, derived, element, faults, inNamespace, parent, schema, sequence } from "./schemas";

describe("the structure of a schema file", () => {
  test("a misspelt attribute is not also a missing one", () => {
    expect(faults(`<xs:element nmae="a"/>`)).toMatchInlineSnapshot(
      `"unexpected-attribute [nmae] The attribute nmae is not allowed on this <xs:element>. Did you mean name?"`,
    );
  });

  test("a misspelt definition is not also missed where it is used", () => {
    expect(faults(`<xs:complextype name="T"/>${element("a", `type="T"`)}`)).toMatchInlineSnapshot(
      `"unexpected-element [xs:complextype] <xs:complextype> is not allowed in <xs:schema>. Expected <xs:complexType>, <xs:simpleType>, <xs:import>, <xs:include>, <xs:redefine> or 6 more."`,
    );
  });

  test("children out of order are one fault, and the schema still works", () => {
    const body = complexType("T", `<xs:anyAttribute/><xs:attribute name="a"/><xs:attribute name="b"/>`);
    expect(faults(body)).toMatchInlineSnapshot(
      `"misplaced-element [xs:attribute] <xs:attribute> must come before <xs:anyAttribute>."`,
    );
    expect(compile(body).usable).toBe(true);
  });

  test("values say what would be right", () => {
    const body = parent("a", sequence(element("b", `maxOccurs="many"`), element("c", `minOccurs="2"`)));
    expect(faults(body)).toMatchInlineSnapshot(`
      "invalid-value [many] The value "many" of maxOccurs must be a whole number, 0 or more, or unbounded.
      invalid-occurrence [2] minOccurs (2) must not be greater than maxOccurs (1 by default)."
    `);
  });

  test("an undeclared prefix is told once", () => {
    expect(faults(element("a", `type="my:T"`) + element("b", `type="my:T"`))).toMatchInlineSnapshot(
      `"invalid-value [my:T] The value "my:T" of type must be a name whose prefix is declared: add xmlns:my."`,
    );
  });

  test("stray text is marked without its white space", () => {
    expect(faults(`\n  oops\n`)).toMatchInlineSnapshot(
      `"unexpected-text [oops] Text is not allowed in <xs:schema>. Put it in a comment or in <xs:documentation>."`,
    );
  });

  test("a file that is not well-formed has only those errors", () => {
    const { problems, usable } = compile(`<xs:element name="a" type="Missing">`);
    expect(problems.map(({ source, file }) => [source, file.uri])).toEqual([["xml", "file:///main.xsd"]]);
    expect(usable).toBe(false);
  });

  test("the root must be a schema", () => {
    expect(faults({ "main.xsd": "<schema/>" })).toMatchInlineSnapshot(
      `"not-a-schema [schema] The root element of an XML Schema must be <schema> in the namespace "http://www.w3.org/2001/XMLSchema", not <schema> in no namespace."`,
    );
  });

  test("the external subset is not read", () => {
    const { problems, requests } = compile({ "main.xsd": `<!DOCTYPE xs:schema SYSTEM "XMLSchema.dtd">${schema("")}` });
    expect([problems, requests]).toEqual([[], []]);
  });

  test("names such as __proto__ are ordinary", () => {
    expect(faults(complexType("__proto__", "") + element("constructor", `type="__proto__"`))).toBe("");
    expect(faults(`<xs:constructor/><xs:element name="a" __proto__="b"/>`).split("\n")).toHaveLength(2);
  });

  test("documentation stays with its component", () => {
    const note = "<xs:annotation><xs:documentation>A well.</xs:documentation></xs:annotation>";
    const [{ source }] = compile(`<xs:element name="a">${note}</xs:element>`).grammar.schema.elements.values();
    expect(source.documentation.map((node) => source.document.tree.value(node))).toEqual(["A well."]);
  });
});

describe("the version", () => {
  const assertion = complexType("T", `<xs:assert test="true()"/>`);
  const versioned = (attributes, body = "") => ({
    "main.xsd": schema(body, `xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning" ${attributes}`),
  });

  test.each([
    ["nothing new", element("a"), "1.0"],
    ["an assertion", assertion, "1.1"],
    ["a new type", element("a", `type="xs:dateTimeStamp"`), "1.1"],
    ["a repeated member of all", parent("a", `<xs:all>${element("b", `maxOccurs="2"`)}</xs:all>`), "1.1"],
    ["vc:minVersion", versioned(`vc:minVersion="1.1"`), "1.1"],
  ])("follows from %s", (_, given, version) => {
    expect(compile(given)).toMatchObject({ version, problems: [] });
  });

  test("can be forced", () => {
    expect(faults(assertion, { version: "1.0" })).toMatchInlineSnapshot(
      `"unexpected-element [xs:assert] <xs:assert> in <xs:complexType> needs XSD 1.1."`,
    );
  });

  test("chooses among conditional parts", () => {
    const files = versioned("", element("old", `vc:maxVersion="1.1"`) + element("new", `vc:minVersion="1.1"`));
    const names = (version) =>
      [...compile(files, { version }).grammar.schema.elements.keys()].map(({ local }) => local);
    expect([names("1.0"), names("1.1")]).toEqual([["old"], ["new"]]);
  });
});

describe("references", () => {
  test("suggest what was meant", () => {
    const body = complexType("Price", "") + element("a", `type="Prise"`) + element("b", `type="string"`);
    expect(faults(body)).toMatchInlineSnapshot(`
      "undefined-component [Prise] There is no type Prise. Did you mean Price?
      undefined-component [string] There is no type string in no namespace. Did you mean xs:string?"
    `);
  });

  test("are marked one by one in a list", () => {
    expect(
      faults(`<xs:simpleType name="T"><xs:union memberTypes="xs:int Gone"/></xs:simpleType>`),
    ).toMatchInlineSnapshot(
      `"undefined-component [Gone] There is no type Gone. If another file defines it, add an <xs:include> of that file."`,
    );
  });

  test("a missing base does not spoil what builds on it", () => {
    const body = derived("A", "extension", "Gone", "") + derived("B", "restriction", "A", sequence(element("x")));
    expect(faults(body)).toMatchInlineSnapshot(
      `"undefined-component [Gone] There is no type Gone. If another file defines it, add an <xs:include> of that file."`,
    );
  });

  test("a circle is one fault", () => {
    expect(faults(derived("A", "extension", "B", "") + derived("B", "extension", "A", ""))).toMatchInlineSnapshot(
      `"circular-definition [A] The type A is defined in terms of itself."`,
    );
  });

  test("a file that is plainly part of a larger schema gets one warning, when checked by itself", () => {
    const part = complexType(
      "T",
      sequence(...["One", "Second", "Another"].map((type) => element(type, `type="${type}"`))),
    );
    expect(faults(part, { mayBePart: true })).toMatchInlineSnapshot(
      `"warning partial-schema [One] This file seems to be part of a larger schema: it declares no global element, and uses 3 definitions that it lacks, such as One and Second. To have those checked, validate the schema that includes it."`,
    );
    expect(compile(part).problems).toHaveLength(3);
    expect(compile(part + element("root"), { mayBePart: true }).problems).toHaveLength(3);
  });
});

describe("several files", () => {
  const include = (file) => `<xs:include schemaLocation="${file}"/>`;

  test("may include each other, and a chameleon takes each namespace", () => {
    const files = {
      "main.xsd": inNamespace("urn:a", `${include("c.xsd")}<xs:import namespace="urn:b"/>${element("a", `type="T"`)}`),
      "urn:b": inNamespace("urn:b", include("c.xsd") + element("b", `type="T"`)),
      "c.xsd": schema(include("c.xsd") + complexType("T", "") + element("c", `type="T"`)),
    };
    expect(compile(files)).toMatchObject({ problems: [], namespaces: new Set(["urn:a", "urn:b"]) });
  });

  test("a fault is in the file that has it, once", () => {
    const files = { "main.xsd": schema(include("b.xsd") + include("b.xsd")), "b.xsd": schema("<xs:element/>") };
    expect(faults(files)).toMatchInlineSnapshot(
      `"b.xsd: missing-attribute [xs:element] <xs:element> needs the attribute name."`,
    );
  });

  test("a dead include is a warning until something is missing", () => {
    expect(faults(include("gone.xsd"))).toMatchInlineSnapshot(
      `"warning schema-missing [gone.xsd] gone.xsd does not exist."`,
    );
    const needed = include("gone.xsd") + element("a", `type="A"`) + element("b", `type="B"`);
    expect(faults(needed)).toMatchInlineSnapshot(
      `"schema-missing [gone.xsd] gone.xsd does not exist. The schema needs it for the type A."`,
    );
    expect([compile(include("gone.xsd")).usable, compile(needed).usable]).toEqual([true, false]);
  });

  test("a file for another namespace is named as such", () => {
    const files = {
      "main.xsd": schema(include("b.xsd") + element("a", `type="T"`)),
      "b.xsd": inNamespace("urn:b", ""),
    };
    expect(faults(files)).toMatchInlineSnapshot(
      `"wrong-target-namespace [b.xsd] This file is a schema for the namespace "urn:b", but one for no namespace is needed here. Use <xs:import> for another namespace."`,
    );
  });

  test("an error page is not a schema", () => {
    expect(
      faults({ "main.xsd": schema(include("b.xsd")), "b.xsd": "<html><p>Not found<br></html>" }),
    ).toMatchInlineSnapshot(`"not-a-schema [b.xsd] file:///b.xsd is not an XML Schema: its root element is <html>."`);
  });

  test("xml.xsd is never asked for", () => {
    const { problems, requests } = compile(
      `<xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>` +
        complexType("T", `<xs:attribute ref="xml:lang"/>`),
    );
    expect([problems, requests]).toEqual([[], []]);
  });

  test("overrides that have no name yet are not duplicates", () => {
    const override = `<xs:override schemaLocation="b.xsd"><xs:element/><xs:element/></xs:override>`;
    const { problems } = compile({ "main.xsd": schema(override), "b.xsd": schema("") });
    expect(problems.map(({ code }) => code)).toEqual(["missing-attribute", "missing-attribute"]);
  });

  test("a redefinition must build on its original", () => {
    const redefine = `<xs:redefine schemaLocation="b.xsd">${complexType("T", "")}</xs:redefine>`;
    expect(faults({ "main.xsd": schema(redefine), "b.xsd": schema(complexType("T", "")) })).toMatchInlineSnapshot(
      `"invalid-redefinition [xs:complexType] A redefinition of T must have T itself as its base."`,
    );
  });
});

describe("a schema that is built to exhaust", () => {
  const codes = (body) => [...new Set(compile(body).problems.map(({ code }) => code))];
  const each = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join("");

  test("with groups that double", () => {
    const groups = each(
      40,
      (n) => `<xs:group name="g${n}">${sequence(`<xs:group ref="g${n + 1}"/>`.repeat(2))}</xs:group>`,
    );
    expect(codes(`${groups}<xs:group name="g40">${sequence(element("a"))}</xs:group>`)).toEqual(["too-complex"]);
  });

  test("with deep nesting", () => {
    expect(codes(complexType("T", "<xs:sequence>".repeat(9000) + "</xs:sequence>".repeat(9000)))).toEqual([
      "too-complex",
    ]);
  });

  test("with an endless chain of types", () => {
    const types = each(9000, (n) => `<xs:simpleType name="t${n}"><xs:restriction base="t${n + 1}"/></xs:simpleType>`);
    expect(codes(types)).toEqual(["too-complex"]);
  });
});
