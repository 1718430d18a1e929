import fc from "fast-check";
import { expect, test } from "vitest";
import { compareTrees } from "../../server/src/features/compare/compare";
import { formatBytes } from "../../server/src/format/format";
import { decodeUtf8 } from "../../server/src/syntax/text/utf8";
import { parse } from "../../server/src/syntax/document";
import { canonical, documents, RUNS } from "../format/documents";

function compare(a: string, b: string) {
  return [...compareTrees(parse(a).tree, parse(b).tree)];
}

const lines = (a: string, b: string) => compare(a, b).map(({ path, message }) => `${path}: ${message}`);
const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';

test.each([
  ["attribute order and quotes", `<r a="1" b='2'/>`, `<r b="2" a='1'></r>`],
  ["prefixes", '<p:r xmlns:p="u" p:a="1" xmlns:z="z"/>', '<r xmlns="u" xmlns:q="u" q:a="1"/>'],
  [
    "prefixes in values",
    `<r ${XSI} xmlns:p="u" i:type="p:t" t="p:t"/>`,
    `<r ${XSI} xmlns:q="u" i:type="q:t" t="q:t"/>`,
  ],
  ["indentation", "<r><a><b/></a><c/></r>", "<r>\r\n\t<a> <b/> </a> \n<c>\n</c></r>"],
  ["references and CDATA", "<r>&lt;&#233;\r\n</r>", "<r><![CDATA[<é]]>\n</r>"],
  [
    "the prolog",
    '<?xml version="1.0"?><!DOCTYPE r [<!ENTITY e "<a/> "><!ATTLIST r d CDATA "1">]><r>&e;</r>',
    '<r d="1"><a/></r>',
  ],
])("ignores %s", (_, a, b) => expect(lines(a, b)).toEqual([]));

// prettier-ignore
test.each([
  ["<r><a>1</a></r>", "<r><a>1 </a></r>", ['/r/a/text(): changed "1" to "1 "']],
  ["<r> </r>", "<r/>", ['/r/text(): removed " "']],
  ["<p><b>a</b> <i>b</i></p>", "<p><b>a</b><i>b</i></p>", ['/p/text(): removed " "']],
  ['<r xml:space="preserve">\n<a/></r>', '<r xml:space="preserve"><a/></r>', ['/r/text(): removed "\\n"']],
  ['<r a="1" b="2"/>', '<r b="3" c="4"/>', ['/r/@a: removed "1"', '/r/@b: changed "2" to "3"', '/r/@c: added "4"']],
  ['<r a="1" b="2"/>', '<r a="2" b="1"/>', ['/r/@a: changed "1" to "2"', '/r/@b: changed "2" to "1"']],
  ['<r xmlns="u"/>', '<r xmlns="v"/>', ["/r: renamed {u}r to {v}r"]],
  ['<r xmlns:p="u" t="p:a"/>', '<r xmlns:p="v" t="p:a"/>', ['/r/@t: changed the namespace of the name "p:a"']],
  ["<r><a>x</a><c/></r>", "<r><b>x</b><d/></r>", ["/r/a: renamed <a> to <b>", "/r/c: removed <c>", "/r/d: added <d>"]],
  ["<r><a/><b/><c/><d/></r>", "<r><b/><c/><d/><a/></r>", ["/r/a: moved <a> among its siblings"]],
  ["<r><!--a--><?p a?></r>", "<r><!--b--><?q a?></r>", ['/r/comment(): changed "a" to "b"', `/r/processing-instruction('p'): removed "a"`, `/r/processing-instruction('q'): added "a"`]],
  ['<r><i k="1">a</i></r>', '<r><i k="0">z</i><i k="1">b</i></r>', ["/r/i[1]: added <i>", '/r/i/text(): changed "a" to "b"']],
])("%s against %s", (a, b, expected) => expect(lines(a, b)).toEqual(expected));

test("gives ranges and paths in both files", () => {
  const [added, changed] = compare("<r><b>x</b></r>", "<r>\n<a/>\n<b>y</b></r>");
  expect([added.before, added.after]).toEqual([
    { start: 3, end: 3 },
    { start: 4, end: 8, path: "/r/a" },
  ]);
  expect(changed.before).toEqual({ start: 6, end: 7, path: "/r/b/text()", value: "x" });
  expect(changed.after).toEqual({ start: 12, end: 13, path: "/r/b/text()", value: "y" });
});

test("one insertion is one difference, among many equal or many changed siblings", () => {
  const list = (item: (index: number) => string, extra: string) =>
    `<r>${Array.from({ length: 3000 }, (_, index) => (index === 700 ? extra : "") + item(index)).join("")}</r>`;
  const repeating = (index: number) => `<i>${index % 3}</i>`;
  expect(lines(list(repeating, ""), list(repeating, "<i>9</i>"))).toEqual(["/r/i[701]: added <i>"]);
  const [old, fresh] = ["a", "b"].map((text) => (index: number) => `<i k="${index}">${text}</i>`);
  const others = compare(list(old, ""), list(fresh, '<i k="x">b</i>')).filter(({ change }) => change !== "changed");
  expect(others.map(({ path }) => path)).toEqual(["/r/i[701]"]);
});

test("any depth", () => {
  const nested = (text: string) => `${"<a>".repeat(20_000)}${text}${"</a>".repeat(20_000)}`;
  expect(compare(nested("x"), nested("y"))).toHaveLength(1);
});

test("a document in canonical form equals itself formatted", () => {
  fc.assert(
    fc.property(documents, fc.boolean(), (written, minify) => {
      // White space that is spelt out is data, which the canonical form does not show.
      const source = written.replace(/@(?=formatter)|&#32;|<!\[CDATA\[\]\]>/g, "x");
      const formatted = decodeUtf8(formatBytes(parse(source), { minify, fast: true }).bytes);
      expect(lines(canonical(source), formatted)).toEqual([]);
    }),
    RUNS,
  );
});
