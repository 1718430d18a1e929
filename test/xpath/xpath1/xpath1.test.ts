import { XmlDocument } from "libxml2-wasm";
import { expect, test } from "vitest";
import { parse } from "../../../server/src/syntax/document";
import { Query } from "../../../server/src/xpath/query/query";
import { fault, values } from "../query/run";

const options = { language: "xpath-1.0" } as const;

const SAMPLE = `<!DOCTYPE r [<!ATTLIST b k ID #IMPLIED>]><?top here?><r xmlns:p="urn:p" xml:lang="en-GB">\
<a n="1">x<b k="one">2</b><b k="two" p:m="m">3.5</b></a><!--note--><a n="2"><div>4</div><p:c>😀é</p:c>tail</a></r>`;

test.each([
  "//b",
  "//@*",
  "//node()",
  "//b/..",
  "//a[last()]/*[1]",
  "(//b | //a)[2]",
  "//div/preceding::*",
  "//div/preceding::*[2]",
  "//b[2]/@k/preceding::text()",
  "//b/following::node()",
  "//b[2]/preceding-sibling::node()[1]",
  "//b[2]/preceding-sibling::node()[2]",
  "//a/following-sibling::*[1][@n = 2]",
  "//div/ancestor::*[1]/@n",
  "//@n/self::*",
  "//@n/self::node()",
  "//@n/ancestor-or-self::*",
  "count(/r/a[1]/namespace::*)",
  "count(//namespace::p/..)",
  "count(/r/namespace::node())",
  "string(/r/namespace::p)",
  "id('two one')",
  "//b[lang('en')]",
  "concat(local-name(//text()), '|', name(//comment()), '|', name(/), '|', local-name(/processing-instruction()))",
  "//processing-instruction ( 'top' )",
  "concat('a', *)",
  "//a[concat('', div) = 4]",
  "//div div 2 * 3 mod 4",
  "count (child :: r)",
  "sum(//b) - -1",
  "string-length(//*[local-name() = 'c'])",
  "substring('😀é😀', 2, 2)",
  "substring('12345', 0 div 0, 3)",
  "substring('12345', -42, 1 div 0)",
  "translate('😀é-', '😀-', '🍮')",
  "//b > //div or //b = 2",
  "1 < 2 < 3",
])("agrees with libxml2 on %s", (expression) => {
  using oracle = XmlDocument.fromString(SAMPLE);
  const fromDocument = expression.startsWith("/") || !/[ (]\*|child/.test(expression);
  const answer = fromDocument ? oracle.eval(expression) : oracle.get("/")!.eval(expression);
  const expected = Array.isArray(answer) ? answer.map((node) => node.content) : [String(answer)];
  expect(values(SAMPLE, expression, options)).toEqual(expected);
});

test("hides namespace declarations, and joins CDATA with its text", () => {
  expect(values('<a xmlns="u" xmlns:p="v" b="1"/>', "/*/@*", options)).toEqual(["1"]);
  expect(values("<a>x<![CDATA[y]]>z</a>", "/a/text()", options)).toEqual(["xyz"]);
});

test("writes numbers without an exponent", () => {
  expect(values("<a/>", "-0.00000012", options)).toEqual(["-0.00000012"]);
  expect(values("<a/>", "-1200000000000000000000", options)).toEqual(["-1200000000000000000000"]);
});

test("takes the string value of a very deep element", () => {
  expect(values(`${"<a>".repeat(9000)}x${"</a>".repeat(9000)}`, "string(/)", options)).toEqual(["x"]);
});

test("does not multiply a node that is reached in many ways", () => {
  expect(values(`<r>${"<a/>".repeat(50)}</r>`, `count(/r${"/a/..".repeat(12)})`, options)).toEqual(["1"]);
});

test.each([
  ["//a[@b = ]", "XPST0003", "]"],
  ["//a[", "XPST0003", ""],
  ["", "XPST0003", ""],
  ["1 to 3", "XPST0003", "to"],
  ["//*:a", "XPST0003", "*:a"],
  ["'it''s'", "XPST0003", "'it''s'"],
  ["sibling::a", "XPST0003", "sibling"],
  ["a (: note :)", "XPST0003", "(: note :)"],
  ["//a[. = “x”]", "XPST0003", "“"],
  ["//none[ends-with(., 'x')]", "XPST0017", "ends-with"],
  ["constructor()", "XPST0017", "constructor"],
  ["//none[contains(.)]", "XPST0017", "contains"],
  ["//none/g:b", "XPST0081", "g"],
  ["$__proto__", "XPST0008", "__proto__"],
  ["count(1)", "XPTY0004", "count"],
  ["a | 1", "XPTY0004", "a | 1"],
  ["'a'/b", "XPTY0019", "'a'/b"],
])("%j is %s at %j", (expression, code, at) => {
  expect(fault("<a/>", expression, options)).toMatchObject({ code, at });
});

test("runs with no document unless the expression needs one", () => {
  expect(new Query("1 + 1", options).run(undefined).item(0).value).toBe("2");
  expect(() => new Query("name()", options).run(undefined)).toThrow("needs a context node");
});

test("starts from the context node", () => {
  expect(new Query("name(..)", options).run(parse("<a><b/></a>").tree, { context: 2 }).item(0).value).toBe("a");
});
