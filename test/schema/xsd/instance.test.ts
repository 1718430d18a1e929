import { describe, expect, test } from "vitest";
import { validateTree } from "../../../server/src/schema/validation/validate";
import { parse } from "../../../server/src/syntax/document";
import { compile, complexType, derived, element, inNamespace, parent, schema, sequence, show } from "./schemas";

const XSI = `xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xs="http://www.w3.org/2001/XMLSchema"`;
const MANY = `minOccurs="0" maxOccurs="unbounded"`;

/** Gives the problems of a document. Its root has the prefixes xsi and xs. */
function validator(given, options?) {
  const { grammar, problems } = compile(given, options);
  expect(problems).toEqual([]);
  const problemsOf = (text) => {
    const { tree } = parse(text.replace(/<\w[\w:]*/, `$& ${XSI}`));
    return validateTree(tree, grammar).map((problem) => ({ ...problem, shown: show(problem, tree.text) }));
  };
  const check = (text) =>
    problemsOf(text)
      .map(({ shown }) => shown)
      .join("\n");
  return Object.assign(check, { problemsOf, codes: (text) => problemsOf(text).map(({ code }) => code) });
}

describe("values", () => {
  const check = validator(
    `<xs:simpleType name="Age"><xs:restriction base="xs:int"><xs:maxInclusive value="100"/></xs:restriction></xs:simpleType>
     <xs:simpleType name="Ages"><xs:list itemType="Age"/></xs:simpleType>` +
      element("age", `type="Age" default="1"`) +
      element("ages", `type="Ages"`) +
      element("one", `type="xs:decimal" fixed="1"`) +
      parent("person", `<xs:attribute name="age" type="Age"/><xs:attribute ref="xml:space"/>`),
  );

  test("are marked, and link to the facet", () => {
    expect(check("<age> 150 </age>")).toMatchInlineSnapshot(
      `"out-of-range [150] The value "150" of <age> must be at most 100."`,
    );
    expect(check(`<person age="old"/>`)).toMatchInlineSnapshot(
      `"invalid-value [old] The value "old" of age must be a whole number."`,
    );
    const [{ file, start, end }] = check.problemsOf("<age>150</age>")[0].related;
    expect(file.text.slice(start, end)).toBe("xs:maxInclusive");
  });

  test("in a list, only the item is marked", () => {
    expect(check("<ages>\n 1 150 3</ages>")).toMatchInlineSnapshot(
      `"out-of-range [150] The item "150" of <ages> must be at most 100."`,
    );
  });

  test("an empty element has its default", () => {
    expect(check("<age/>")).toBe("");
  });

  test("a fixed value is compared as a value", () => {
    expect(check("<one>1.00</one>")).toBe("");
    expect(check("<one>2</one>")).toMatchInlineSnapshot(
      `"fixed-value [2] The value "2" of <one> must be "1", which is fixed."`,
    );
  });

  test("the xml attributes are built in", () => {
    expect(check.codes(`<person xml:space="keep"/>`)).toEqual(["not-in-enumeration"]);
  });
});

describe("xsi:type, xsi:nil and substitution", () => {
  const check = validator(
    complexType("Shape", "", `abstract="true"`) +
      derived("Circle", "extension", "Shape", sequence(element("radius"))) +
      element("shape", `type="Shape"`) +
      element("count", `type="xs:int" nillable="true" block="restriction"`) +
      element("pet", `abstract="true"`) +
      element("cat", `substitutionGroup="pet"`) +
      element("kitten", `substitutionGroup="cat"`) +
      parent("home", sequence(`<xs:element ref="pet" ${MANY}/>`)),
  );

  test("a derived type takes the declared one's place", () => {
    expect(check(`<shape xsi:type="Circle"><radius/></shape>`)).toBe("");
    expect(check(`<undeclared xsi:type="xs:int">1</undeclared>`)).toBe("");
  });

  test("a type that is abstract, unknown, unrelated or blocked is one error", () => {
    expect(check(`<shape><radius/></shape>`)).toMatchInlineSnapshot(
      `"abstract-type [shape] <shape> has the type Shape, which is abstract. Set xsi:type to Circle."`,
    );
    expect(check(`<shape xsi:type="Cirlce"><radius/></shape>`)).toMatchInlineSnapshot(
      `"unknown-type [Cirlce] There is no type Cirlce in no namespace. Did you mean Circle?"`,
    );
    expect(check(`<shape xsi:type="xs:int">1</shape>`)).toMatchInlineSnapshot(
      `"invalid-xsi-type [xs:int] xs:int is not derived from the type Shape, which <shape> is declared with."`,
    );
    expect(check(`<count xsi:type="xs:byte">1</count>`)).toMatchInlineSnapshot(
      `"invalid-xsi-type [xs:byte] The schema blocks xs:byte as a replacement for the type of <count>."`,
    );
  });

  test("a nil element is nillable and empty", () => {
    expect(check(`<count xsi:nil="true"/>`)).toBe("");
    expect(check(`<count xsi:nil="true">1</count>`)).toContain(`xsi:nil="true"`);
    expect(check(`<cat xsi:nil="true"/>`)).toMatchInlineSnapshot(
      `"not-nillable [xsi:nil] <cat> cannot have xsi:nil, as it is not nillable."`,
    );
  });

  test("members stand for an abstract head", () => {
    expect(check("<home><cat/><kitten/></home>")).toBe("");
    expect(check("<home><pet/></home>")).toMatchInlineSnapshot(
      `"abstract-element [pet] <pet> is abstract. Use <cat> or <kitten> in its place."`,
    );
  });
});

describe("wildcards", () => {
  const any = (name, process) => parent(name, sequence(`<xs:any processContents="${process}" ${MANY}/>`));
  const check = validator({
    "main.xsd": inNamespace(
      "urn:a",
      ["strict", "lax", "skip"].map((each) => any(each, each)).join("") + element("number", `type="xs:int"`),
    ),
  });

  test("check as much as they are told to", () => {
    const codes = (name) =>
      check.codes(`<${name} xmlns="urn:a"><number>x</number><other><number>y</number></other></${name}>`);
    expect(codes("strict")).toEqual(["invalid-value", "undeclared-element"]);
    expect(codes("lax")).toEqual(["invalid-value", "invalid-value"]);
    expect(codes("skip")).toEqual([]);
  });

  test("tell a misspelt name from a schema that is lacking", () => {
    expect(check(`<strict xmlns="urn:a"><numbr/><b xmlns="urn:b"/></strict>`)).toMatchInlineSnapshot(`
      "undeclared-element [numbr] <numbr> is not declared in the schema for the namespace "urn:a". Did you mean <number>?
      undeclared-element [b] <b> must be declared, but there is no schema for the namespace "urn:b"."
    `);
  });
});

describe("keys and IDs", () => {
  const constraint = (kind, name, selector, fields, more = "") =>
    `<xs:${kind} name="${name}" ${more}><xs:selector xpath="${selector}"/>${fields.map((field) => `<xs:field xpath="${field}"/>`).join("")}</xs:${kind}>`;
  const shop = validator(
    parent(
      "shop",
      sequence(
        parent(
          "item",
          `${sequence(element("code", `type="xs:int" ${MANY}`))}<xs:attribute name="size" default="M"/>`,
          "",
          MANY,
        ),
        parent("sale", `<xs:attribute name="code" type="xs:decimal"/><xs:attribute name="size"/>`, "", MANY),
      ),
      constraint("key", "itemKey", "item", ["code", "@size"]) +
        constraint("keyref", "sold", ".//sale", ["@code", "@size"], `refer="itemKey"`),
    ),
  );
  const item = (code) => `<item><code>${code}</code></item>`;

  test("compare values, defaults included", () => {
    expect(shop(`<shop>${item("01")}<sale code="1.0" size="M"/><sale code="7"/></shop>`)).toBe("");
    expect(shop(`<shop>${item("1")}${item("01")}<sale code="2" size="M"/></shop>`)).toMatchInlineSnapshot(`
      "duplicate-key [01] The combination "1", "M" is already used, and itemKey requires it to be unique.
      unknown-key [2] The combination "2", "M" refers to nothing: the key itemKey has no such value."
    `);
  });

  test("a key needs each field exactly once", () => {
    expect(shop(`<shop><item/><item><code>1</code><code>2</code></item></shop>`)).toMatchInlineSnapshot(`
      "missing-key-field [item] <item> needs code, as a field of the key itemKey.
      invalid-key-field [code] <code> is a second value for the field code of itemKey."
    `);
  });

  test("an invalid field is not also a missing one", () => {
    expect(shop.codes(`<shop>${item("x")}</shop>`)).toEqual(["invalid-value"]);
  });

  test("each scope has its own keys, and an outer one sees into the inner", () => {
    const body = `${sequence(`<xs:element ref="box" ${MANY}/>`)}<xs:attribute name="n"/>`;
    const [children, descendants] = ["box", ".//box"].map((path) =>
      validator(parent("box", body, constraint("unique", "u", path, ["@n"]))),
    );
    const nested = `<box><box n="1"><box n="1"/></box></box>`;
    expect([children.codes(nested), descendants.codes(nested)]).toEqual([[], ["duplicate-key"]]);
  });

  test("IDs are unique, and references find them", () => {
    const attributes = `<xs:attribute name="id" type="xs:ID"/><xs:attribute name="to" type="xs:IDREFS"/>`;
    const check = validator(parent("r", sequence(parent("a", attributes, "", MANY))));
    expect(check(`<r><a to="x y"/><a id="x"/><a id="x"/></r>`)).toMatchInlineSnapshot(`
      "unknown-id [y] No element has the ID "y".
      duplicate-id [x] The ID "x" is already used."
    `);
  });

  test("an ENTITY names an unparsed entity", () => {
    const check = validator(element("a", `type="xs:ENTITY"`));
    const doctype = `<!DOCTYPE a [<!NOTATION png SYSTEM "png"><!ENTITY logo SYSTEM "logo.png" NDATA png>]>`;
    expect([check.codes(`${doctype}<a>logo</a>`), check.codes(`${doctype}<a>other</a>`)]).toEqual([
      [],
      ["unknown-entity"],
    ]);
  });
});

describe("XSD 1.1", () => {
  const shift = validator(
    parent(
      "shift",
      `${sequence(element("break", `type="xs:int" ${MANY}`))}
       <xs:attribute name="from" type="xs:int"/><xs:attribute name="to" type="xs:int" default="24"/>
       <xs:assert test="@from lt @to"/><xs:assert test="every $b in break satisfies $b lt @to and empty(..)"/>`,
    ),
  );

  test("assertions see typed values and defaults, and nothing outside", () => {
    expect(shift(`<shift from="9" to="17"><break>12</break></shift>`)).toBe("");
    expect(shift(`<shift from="9"><!-- late --><break>20</break></shift>`)).toBe("");
    expect(shift(`<shift from="15" to="9"/>`)).toMatchInlineSnapshot(
      `"assertion-failed [shift] <shift> does not meet the assertion @from lt @to."`,
    );
  });

  test("an invalid value does not also fail the assertion", () => {
    expect(shift.codes(`<shift from="soon" to="9"/>`)).toEqual(["invalid-value"]);
  });

  test("a facet may assert", () => {
    const check = validator(
      `<xs:element name="even"><xs:simpleType><xs:restriction base="xs:int"><xs:assertion test="$value mod 2 = 0"/></xs:restriction></xs:simpleType></xs:element>`,
    );
    expect([check.codes("<even>2</even>"), check.codes("<even>3</even>")]).toEqual([[], ["assertion-failed"]]);
  });

  test("alternatives choose by own and inherited attributes, and never by content", () => {
    const value = `<xs:element name="v" ${MANY}><xs:alternative test="text()" type="xs:error"/><xs:alternative test="@as = 'int'" type="xs:int"/></xs:element>`;
    const check = validator(parent("r", `${sequence(value)}<xs:attribute name="as" inheritable="true"/>`));
    expect(check.codes(`<r><v>x</v></r>`)).toEqual([]);
    expect(check.codes(`<r as="int"><v>1</v><v>x</v><v as="text">x</v></r>`)).toEqual(["invalid-value"]);
  });

  test("open content takes other elements anywhere", () => {
    const open = `<xs:openContent><xs:any notQName="##definedSibling" processContents="skip"/></xs:openContent>`;
    const check = validator(parent("r", open + sequence(element("a"), element("b"))));
    expect(check("<r><x/><a/><y/><b/></r>")).toBe("");
    expect(check.codes("<r><a/><b/><a/></r>")).toHaveLength(1);
  });
});

describe("redefine and override", () => {
  const original = schema(complexType("T", sequence(element("a"))) + element("r", `type="T"`));

  test("a redefinition reaches the uses in the redefined file", () => {
    const body = `<xs:redefine schemaLocation="b.xsd">${derived("T", "extension", "T", sequence(element("b")))}</xs:redefine>`;
    const check = validator({ "main.xsd": schema(body), "b.xsd": original });
    expect([check.codes("<r><a/><b/></r>").length, check.codes("<r><a/></r>").length]).toEqual([0, 1]);
  });

  test("an override reaches through includes", () => {
    const check = validator({
      "main.xsd": schema(
        `<xs:override schemaLocation="b.xsd">${complexType("T", sequence(element("b")))}</xs:override>`,
      ),
      "b.xsd": schema(`<xs:include schemaLocation="c.xsd"/>`),
      "c.xsd": original,
    });
    expect([check.codes("<r><b/></r>").length, check.codes("<r><a/></r>").length]).toEqual([0, 1]);
  });
});
