import { describe, expect, test } from "vitest";
import { compile, complexType, derived, element, faults, parent, sequence } from "./schemas";

const V11 = { version: "1.1" };

describe("content models", () => {
  const ambiguous = complexType("T", sequence(element("a", `minOccurs="0"`), element("a")));

  test("an ambiguous one is told once, links to its other part, and does not block documents", () => {
    const body = ambiguous + derived("U", "extension", "T", sequence(element("b")));
    expect(faults(body)).toMatchInlineSnapshot(
      `"ambiguous-content [a] The content model is ambiguous: <a> could match either this or another part of it."`,
    );
    const { problems, usable } = compile(body);
    expect(problems[0].related[0].start).toBeLessThan(problems[0].start);
    expect(usable).toBe(true);
  });

  test("an element competes with a wildcard only in XSD 1.0", () => {
    const body = complexType("T", sequence(element("a", `minOccurs="0"`), "<xs:any/>"));
    expect(faults(body)).toMatchInlineSnapshot(
      `"ambiguous-content [xs:any] The content model is ambiguous: <a> could match either this or another part of it."`,
    );
    expect(faults(body, V11)).toBe("");
  });

  test("one name has one type", () => {
    expect(faults(complexType("T", sequence(element("a", `type="xs:int"`), element("a"))))).toMatchInlineSnapshot(
      `"inconsistent-elements [a] Every <a> in one content model must have the same named type."`,
    );
  });

  test("an all group stands alone", () => {
    const body =
      complexType("T", `<xs:all>${element("a")}</xs:all>`) + derived("U", "extension", "T", sequence(element("b")));
    expect(faults(body)).toMatchInlineSnapshot(
      `"invalid-all-group [xs:sequence] An <xs:all> must be the whole content, so it cannot be joined with other elements by extension."`,
    );
  });
});

describe("restriction", () => {
  const base = complexType(
    "Base",
    sequence(element("a", `type="xs:int" maxOccurs="3"`), element("b", `minOccurs="0"`)) +
      `<xs:attribute name="id" use="required"/>`,
  );
  const restricted = (body, options?) => faults(base + derived("T", "restriction", "Base", body), options);

  test.each(["1.0", "1.1"])("may narrow types and counts in XSD %s", (version) => {
    expect(restricted(sequence(element("a", `type="xs:byte" maxOccurs="2"`)), { version })).toBe("");
  });

  test("may not raise a count", () => {
    const body = sequence(element("a", `type="xs:int" maxOccurs="4"`));
    expect(restricted(body)).toMatchInlineSnapshot(
      `"invalid-restriction [a] This does not restrict the type Base: <a> may occur at most 3 times there."`,
    );
    expect(restricted(body, V11)).toMatchInlineSnapshot(
      `"invalid-restriction [a] This does not restrict the type Base: <a> is not allowed in this place, or this often, there."`,
    );
  });

  test("may not widen a type", () => {
    expect(restricted(sequence(element("a", `type="xs:string"`)))).toMatchInlineSnapshot(
      `"invalid-restriction [a] This does not restrict the type Base: the type of <a> must be a restriction of the type xs:int, which it has there."`,
    );
  });

  test("may not leave out what is required", () => {
    expect(restricted(sequence(element("b")))).toMatchInlineSnapshot(
      `"invalid-restriction [Base] This does not restrict the type Base: <a> is required there."`,
    );
    expect(restricted(sequence(element("a", `type="xs:int" minOccurs="0"`)), V11)).toMatchInlineSnapshot(
      `"invalid-restriction [Base] This does not restrict the type Base: <a> is required there."`,
    );
  });

  test("may not add or loosen attributes", () => {
    const body = `${sequence(element("a", `type="xs:int"`))}<xs:attribute name="id"/><xs:attribute name="more"/>`;
    expect(restricted(body)).toMatchInlineSnapshot(`
      "invalid-restriction [id] This does not restrict the type Base: the attribute id is required there.
      invalid-restriction [more] This does not restrict the type Base: the attribute more is not allowed there."
    `);
  });

  test("must keep the base's shape in XSD 1.0, but only its meaning in 1.1", () => {
    const body = sequence(element("a", `type="xs:int"`), element("a", `type="xs:int"`));
    expect(restricted(body)).toContain("invalid-restriction");
    expect(restricted(body, V11)).toBe("");
  });

  test("may pick a member of a substitution group", () => {
    const group = element("head") + element("member", `substitutionGroup="head"`);
    const [head, member] = ["head", "member"].map((name) => sequence(`<xs:element ref="${name}"/>`));
    expect(faults(group + complexType("B", head) + derived("T", "restriction", "B", member))).toBe("");
    expect(faults(group + complexType("B", member) + derived("T", "restriction", "B", head))).toContain(
      "invalid-restriction",
    );
  });
});

describe("declarations and types", () => {
  test("a final type", () => {
    expect(
      faults(complexType("T", "", `final="extension"`) + derived("U", "extension", "T", "")),
    ).toMatchInlineSnapshot(`"final-type [T] No extension may be derived from the type T, which is final."`);
  });

  test("a simple base of complex content", () => {
    expect(faults(derived("T", "extension", "xs:string", ""))).toMatchInlineSnapshot(
      `"wrong-kind-of-type [xs:string] The type xs:string is simple. To derive from it, use <xs:simpleContent>."`,
    );
  });

  test("a default that is not of the type", () => {
    expect(faults(element("a", `type="xs:int" default="many"`))).toMatchInlineSnapshot(
      `"invalid-default [many] The default value "many" must be a whole number."`,
    );
  });

  test("a substitute of an unrelated type", () => {
    expect(
      faults(element("a", `type="xs:int"`) + element("b", `type="xs:date" substitutionGroup="a"`)),
    ).toMatchInlineSnapshot(
      `"invalid-substitution [a] The type xs:date is not derived from the type of <a>, so <b> cannot substitute for it."`,
    );
  });

  test("an attribute that the base already has", () => {
    const id = `<xs:attribute name="id"/>`;
    expect(faults(complexType("T", id) + derived("U", "extension", "T", id))).toMatchInlineSnapshot(
      `"duplicate-attribute [id] The attribute id is already declared for this element."`,
    );
  });

  test("a facet's fault is on the facet", () => {
    const body = `<xs:simpleType name="T"><xs:restriction base="xs:int"><xs:maxInclusive value="ten"/></xs:restriction></xs:simpleType>`;
    expect(compile(body).problems.map(({ code, file, start, end }) => [code, file.text.slice(start, end)])).toEqual([
      ["invalid-facet-value", "ten"],
    ]);
  });
});

describe("XPath", () => {
  const key = (selector, more = "") =>
    parent("a", "", `<xs:key name="k"><xs:selector xpath="${selector}"/><xs:field xpath="@id"/></xs:key>${more}`);

  test("selectors are a subset", () => {
    expect(faults(key(".//b | child::c/*"))).toBe("");
    expect(faults(key("b[1]"))).toMatchInlineSnapshot(
      `"invalid-xpath [b[1]] "b[1]" is not allowed in <xs:selector>. A step is a name, prefix:*, * or a dot."`,
    );
    expect(faults(key("//b"))).toMatchInlineSnapshot(
      `"invalid-xpath [//b] A step is missing in "//b". A path starts here or with .//, and has no other //."`,
    );
  });

  test("a keyref has as many fields as its key", () => {
    const fields = `<xs:field xpath="@x"/><xs:field xpath="@y"/>`;
    expect(
      faults(key("b", `<xs:keyref name="r" refer="k"><xs:selector xpath="c"/>${fields}</xs:keyref>`)),
    ).toMatchInlineSnapshot(`"invalid-keyref [k] This keyref must have as many fields as k: 1, not 2."`);
  });

  test("a fault in an assertion is marked inside it", () => {
    const [{ code, file, start, end }] = compile(complexType("T", `<xs:assert test="@a = $limit"/>`)).problems;
    expect([code, file.text.slice(start, end)]).toEqual(["invalid-xpath", "$limit"]);
  });
});
