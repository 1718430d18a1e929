import { expect, test } from "vitest";
import { compileSelector, NodeItem, type StaticContext } from "../../server/src/xpath/engine";
import { documentOf, failure } from "./support";

const document = documentOf(`<r n="r" xmlns:g="urn:g" xml:lang="en-GB">
  <a n="1" class="x y" id="one" href="http://e.org/a.PDF"><b n="2"/><c n="3">text</c><b n="4"><!-- --></b></a>
  <a n="5" g:k="v" hreflang="de-CH" xml:lang="de"><c n="6"><b n="7"/></c></a>
  <g:a n="8"/><d n="9" xmlns="urn:d"/><v.1 n="10"/>
</r>`);

function select(text: string, statics: StaticContext = {}, item = document) {
  const nodes = compileSelector(text, { namespaces: new Map([["g", "urn:g"]]), ...statics }).evaluate({
    item,
  }) as NodeItem[];
  return nodes.map(({ tree, id }) => tree.value(tree.attribute(id, "n"))).join(" ");
}

test.each([
  ["a b", "2 4 7"],
  ["a > b", "2 4"],
  ["b + c", "3"],
  ["b + b", ""],
  ["b ~ b", "4"],
  ["c, a, r > a", "1 3 5 6"],
  [".y", "1"],
  ["#one.x", "1"],
  ["[g|k]", "5"],
  ["[*|k=v]", "5"],
  ["[k]", ""],
  ["[xml:lang=de]", "5"],
  ["[class~='x y'], [href^=''], [href$=pdf]", ""],
  ["[href$=pdf i]", "1"],
  ["[id=ONE i]", "1"],
  ["[href^='http:'][href*='e.o']", "1"],
  ["[hreflang|=de]", "5"],
  ["a[id!=one]", "5"],
  ["g|a", "8"],
  ["g|*", "8"],
  ["*|a", "1 5 8"],
  ["|a", "1 5"],
  ["v\\.1", "10"],
  [":root", "r"],
  ["b:empty, c:empty", "2 4 7"],
  ["a > :first-child", "2 6"],
  ["a > :last-child", "4 6"],
  ["a :only-child", "6 7"],
  ["a > :only-of-type", "3 6"],
  ["b:nth-of-type(2)", "4"],
  ["r > :nth-child(odd)", "1 8 10"],
  ["r > :nth-child(-n + 2)", "1 5"],
  ["r > :nth-last-child(3n+1)", "5 10"],
  ["b:not(c > b, :first-child)", "4"],
  [":is(a, c) > b", "2 4 7"],
  ["b:is(c + b)", "4"],
  ["a:has(> b)", "1"],
  ["a:has(c b)", "5"],
  ["b:has(+ c)", "2"],
  ["c:lang(de)", "6"],
  ["c:contains('ex')", "3"],
])("%s", (text, expected) => {
  expect(select(text)).toBe(expected);
});

test("a bare name also matches in the default namespaces", () => {
  expect(select("d")).toBe("");
  expect(select("d", { defaultNamespaces: ["urn:d"] })).toBe("9");
});

test("looks below the context element", () => {
  const [first] = compileSelector("a").evaluate({ item: document }) as NodeItem[];
  expect(select("b", {}, first)).toBe("2 4");
  expect(select(":scope > c", {}, first)).toBe("3");
  expect(select("+ a", {}, first)).toBe("5");
});

test.each([
  ["a[id=“one”]", "XPST0003", "“", /curly quote/],
  ["r > h|a", "XPST0081", "h|a", /prefix "h" is not bound/],
  ["r g:a", "XPST0003", "g:a", /with a bar: g\|a/],
  ["a:frist-child", "XPST0003", ":frist-child", /Did you mean :first-child/],
  ["a b:nth-child(x)", "XPST0003", ":nth-child(x)", /not a place/],
  ["a, b[id", "XPST0003", "[id", /not a CSS selector/],
  ["a >", "XPST0003", " >", /must follow the combinator/],
  ["a::before", "XPST0003", "::before", /pseudo-element/],
  ["//a", "XPST0003", "//a", /looks like XPath/],
  [" ", "XPST0003", " ", /empty/],
])("says what is wrong with %s", (text, code, place, message) => {
  expect(failure(text, () => select(text))).toEqual([code, place, expect.stringMatching(message)]);
});
