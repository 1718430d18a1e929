import { expect, test } from "vitest";
import { parse } from "../../server/src/syntax/document";
import { Kind } from "../../server/src/syntax/tree/node";

/** The text marks the range of its one error with «». */
test.each([
  ["<a><b></«c»></a>", "mismatched-tag"],
  ["<a>\n  <«b»>\n  <c/>\n</a>", "unclosed-element"],
  ["<a>\n  <«a»>\n  <c/>\n</a>", "unclosed-element"],
  ["<a><b>x<«b»></a>", "missing-slash"],
  ["<a><b>x<«b»> y</a>", "missing-slash"],
  ["<a>w <b>x<«b»>, y</a>", "missing-slash"],
  ["<a>«<b»\n<c/></a>", "unfinished-tag"],
  ["<a><b>x«</b»\n</a>", "unfinished-tag"],
  ["<a><« »b/></a>", "space-in-tag"],
  ["<a><«1st»/></a>", "bad-name"],
  ['<a x="1" «x»="2"/>', "duplicate-attribute"],
  ['<a xmlns:p="u" xmlns:q="u" p:x="1" «q:x»="2"/>', "duplicate-attribute"],
  ['<a x="1"«y»="2"/>', "missing-space"],
  ["<a «checked»/>", "missing-value"],
  ["<a x=«1»/>", "unquoted-value"],
  ["<a x=«“1 2”»/>", "curly-quotes"],
  ['<a x=«"1» y="2"/>', "unclosed-value"],
  ['<a x="1 «<» 2"/>', "less-than-in-attribute"],
  ["<a>1 «<» 2</a>", "bare-less-than"],
  ["<a>R«&»D</a>", "bare-ampersand"],
  ["<a>«&nbsp;»</a>", "undeclared-entity"],
  ["<a>🙂«\u0001\u0002»</a>", "forbidden-character"],
  ["<a>«]]>»</a>", "cdata-end-in-text"],
  ["<a>«<![CDATA[»x</a>", "unclosed-cdata"],
  ["<a><!-- x «--» y --></a>", "hyphens-in-comment"],
  ["<a>\n«<<<<<<<» HEAD\n<b/>\n=======\n<c/>\n>>>>>>> main\n</a>", "merge-conflict"],
  ["<a><«p:b»/><p:c/></a>", "undeclared-prefix"],
  ["<a/><«b»/><c/>", "second-root"],
  ["<a/>\n«left over»\n", "text-outside-root"],
  ["«»", "no-root"],
  ['<?xml version="1.0" «“»?><a/>', "bad-declaration"],
  ['<!DOCTYPE a [<!ENTITY e "&e;">]><a>«&e;»</a>', "recursive-entity"],
  ['<!DOCTYPE a [<!ENTITY e "<b>">]><a>«&e;»</a>', "unclosed-element"],
])("%j has one error", (marked, code) => {
  const { text, problems } = parse(marked.replace(/[«»]/g, ""));
  const shown = problems.map(({ code, start, end }) => [
    `${text.slice(0, start)}«${text.slice(start, end)}»${text.slice(end, text.length)}`,
    code,
  ]);
  expect(shown).toEqual([[marked, code]]);
});

// libxml2 judges each of these otherwise.
test.each([
  ['<!ENTITY c SYSTEM "" NDATA >', false],
  ['<!ENTITY g "%g;">', false],
  ['<!ENTITY e SYSTEM "#">', true],
  ['<!ATTLIST a xmlns:p CDATA "">', false],
])("%s in the internal subset is well-formed: %s", (declaration, verdict) => {
  expect(parse(`<!DOCTYPE a [${declaration}]><a/>`).isWellFormed).toBe(verdict);
});

test("reports each independent mistake", () => {
  const { problems } = parse("<a>\n  <b x=1>&</b>\n  <c></C>\n  <d>\n  <p:e/>\n</a>");
  expect(problems.map(({ code }) => code)).toEqual([
    "unquoted-value",
    "bare-ampersand",
    "mismatched-tag",
    "unclosed-element",
    "undeclared-prefix",
  ]);
});

test.each(["<ul><li>x<li>y</ul>", "<ul><li> x <li> y</ul>"])("%j has two unclosed elements", (text) => {
  expect(parse(text).problems.map(({ code }) => code)).toEqual(["unclosed-element", "unclosed-element"]);
});

test("a mismatched tag points at both ends", () => {
  const [{ message, start, related }] = parse("<a><item></itme></a>").problems;
  expect(message).toBe("</itme> does not match <item>. Expected </item>.");
  expect([related[0].start, start]).toEqual([4, 11]);
});

test("an element that is being typed does not swallow its siblings", () => {
  const { tree } = parse("<a>\n  <new\n  <b>\n  <c/>\n</a>");
  const elements = tree.children(tree.root).filter((node) => tree.kind(node) === Kind.Element);
  expect(elements.map((node) => tree.name(node).local)).toEqual(["new", "b", "c"]);
});

test("takes any depth", () => {
  const { tree, problems } = parse("<a>".repeat(100_000) + "x" + "</a>".repeat(100_000));
  expect([problems, tree.value(tree.root)]).toEqual([[], "x"]);
});
