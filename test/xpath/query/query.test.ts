import { describe, expect, test } from "vitest";
import { parse } from "../../../server/src/syntax/document";
import { Query } from "../../../server/src/xpath/query/query";
import { fault, run, values } from "./run";

const MIXED = `<r xmlns:p="urn:1"><a>none</a><a xmlns="urn:d">default</a><p:a>first</p:a><p:a xmlns:p="urn:2">second</p:a></r>`;

describe.each(["xpath", "xpath-1.0"] as const)("%s", (language) => {
  test("an unprefixed name matches in no namespace and in every default one", () => {
    expect(values(MIXED, "//a", { language })).toEqual(["none", "default"]);
  });

  test("a prefix means its first declaration, unless the user binds it", () => {
    expect(values(MIXED, "//p:a", { language })).toEqual(["first"]);
    expect(values(MIXED, "//p:a", { language, namespaces: new Map([["p", "urn:2"]]) })).toEqual(["second"]);
  });

  test("a namespace can be written in braces", () => {
    expect(values(MIXED, "//{urn:2}a | //Q{}a", { language })).toEqual(["none", "second"]);
  });

  test("strict turns the conveniences off", () => {
    expect(values(MIXED, "//a", { language, strict: true })).toEqual(["none"]);
    expect(values(MIXED, "//a", { language, strict: true, namespaces: new Map([["", "urn:d"]]) })).toEqual(["default"]);
    expect(fault(MIXED, "//p:a", { language, strict: true }).code).toBe("XPST0081");
    expect(fault(MIXED, "//{urn:2}a", { language, strict: true }).code).toBe("XPST0003");
  });

  test("one query follows each document's prefixes", () => {
    const query = new Query("count(/p:a)", { language });
    const counts = ["urn:1", "urn:2"].map((uri) => query.run(parse(`<p:a xmlns:p="${uri}"/>`).tree).item(0).value);
    expect(counts).toEqual(["1", "1"]);
    expect(() => query.run(parse("<a/>").tree)).toThrow('"p" is not bound');
  });

  test("a syntax error needs no document", () => {
    expect(() => new Query("//p:a[", { language })).toThrow(expect.objectContaining({ code: "XPST0003" }));
  });

  test("variables keep their types", () => {
    const variables = new Map<string, string | number | boolean>([
      ["n", 2],
      ["__proto__", "x"],
      ["no", false],
    ]);
    expect(values("<r><a>1</a><a>2</a></r>", "concat(//a[$n], $__proto__, not($no))", { language, variables })).toEqual(
      ["2xtrue"],
    );
  });

  test("an item has its kind, value, markup, path and span", () => {
    const [element, attribute] = run('<r xmlns="u"><a b="&lt;">é</a></r>', "//a | //@b", { language });
    expect([element.kind, element.value, element.path]).toEqual(["element", "é", "/r/a"]);
    expect(parse(element.xml).tree.name(1).uri).toBe("u");
    expect([attribute.kind, attribute.value, attribute.span]).toEqual(["attribute", "<", { start: 16, end: 24 }]);
    expect(run("<a/>", "count(/a)", { language }).item(0)).toMatchObject({ kind: "number", value: "1" });
    expect(run("<a/>", "1 = 1", { language }).item(0)).toMatchObject({ kind: "boolean", value: "true" });
    const namespace = run(MIXED, "/r/namespace::p", { language }).item(0);
    expect(namespace).toMatchObject({ kind: "namespace", value: "urn:1", path: "/r/namespace::p" });
  });

  test("only nodes can be edited", () => {
    expect(() => run("<a/>", "name(/a)", { language }).nodes()).toThrow("must select nodes");
  });

  test("the checkpoint stops a runaway query with its own error", () => {
    const stop = new Error("stop");
    let calls = 0;
    const checkpoint = () => {
      if (++calls > 3) throw stop;
    };
    const { tree } = parse(`<r>${"<a/>".repeat(3000)}</r>`);
    const query = new Query("//a[count(following::a[count(following::a[count(following::a) > 1]) > 1]) > 1]", {
      language,
    });
    expect(() => query.run(tree, { checkpoint })).toThrow(stop);
  });

  test("an empty result names the near miss", () => {
    expect(run("<r><item/></r>", "/r/Item", { language }).explain()).toMatch(/\bitem\b/);
    expect(run("<r><item/></r>", "/r/item", { language }).explain()).toBeUndefined();
  });
});

test("nodes for an edit are in document order, each once", () => {
  expect(run("<r><a/><b/></r>", "//b, //a, //b").nodes()).toEqual([2, 3]);
});

test("maps, arrays, functions and typed values have their kinds", () => {
  const result = run("<a/>", "map { 'k': 1 }, [1, 'two'], true#0, xs:date('2020-01-02')");
  expect(Array.from(result, ({ kind }) => kind)).toEqual(["map", "array", "function", "atomic"]);
  expect(result.item(1).value).toBe('[1,"two"]');
});

test("CSS selectors know the document's namespaces", () => {
  expect(values(MIXED, "r > p|a", { language: "css" })).toEqual(["first"]);
  expect(fault(MIXED, "a[", { language: "css" }).code).toBe("XPST0003");
});
