import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { EditRefusal, removeNodes } from "../../server/src/edit/remove";
import { removeAtCursors } from "../../server/src/features/remove-subtree";
import { parseHtml, readHtml } from "../../server/src/syntax/html/parse";
import { serializeHtml } from "../../server/src/syntax/html/serialize";
import { applyEdits } from "../../server/src/syntax/text/edits";
import { decodeUtf8 } from "../../server/src/syntax/text/utf8";
import { Kind } from "../../server/src/syntax/tree/node";
import { nodePath } from "../../server/src/xpath/node-path";
import { Query, type QueryLanguage } from "../../server/src/xpath/query/query";
import { edited } from "../edit/check";

function found(html: string, expression: string, language?: QueryLanguage) {
  return [...new Query(expression, { language }).run(parseHtml(html))];
}

function removed(html: string, expression: string, keepChildren = false) {
  const tree = parseHtml(html);
  return decodeUtf8(
    applyEdits(tree.text, removeNodes(tree, new Query(expression).run(tree).nodes(), { keepChildren })),
  );
}

describe("reading", () => {
  test.each<[string, string, string[], QueryLanguage?]>([
    ["<P CLASS=a>x&nbsp;&eacute<p>y", "/html/body/p[@class = 'a']", ["x\u00a0é"]],
    ["<table><tr><td>1<td>2</table>", "table > tbody td:last-child", ["2"], "css"],
    ["<script>a<b&amp;</script><br>t", "//script | //br/following-sibling::text()", ["a<b&amp;", "t"], "xpath-1.0"],
    [
      '<html xmlns="u"><svg><a xlink:href="x"/></svg><o:p>t</o:p>',
      "//svg/a/@*, //@href, //p, namespace-uri(/*)",
      ["x", ""],
    ],
    ["<template><b>t</b></template><noscript><link rel=n></noscript>", "//b, //@rel", ["t", "n"]],
    ["<body>a\r\n</body>\r\n</html>\r\n", "//body", ["a\n"]],
    ["<input disabled __proto__=1>", "//@*", ["", "1"]],
  ])("%j", (html, expression, values, language) => {
    expect(found(html, expression, language).map(({ value }) => value)).toEqual(values);
  });

  test("ranges count bytes", () => {
    const html = '😀é<a b="é"c=d>é</a>';
    const sources = found(html, "//a | //@* | //a/text()").map(({ span }) =>
      Buffer.from(html).subarray(span!.start, span!.end),
    );
    expect(sources.map(String)).toEqual(['<a b="é"c=d>é</a>', 'b="é"', "c=d", "é"]);
  });

  test("a node is shown as written, with missing tags put in", () => {
    const tree = parseHtml("<ul><li><A href=x>a</A><br><li>b &amp; c</ul>");
    const items = new Query("//li").run(tree).nodes();
    expect(items.map((node) => serializeHtml(tree, node))).toEqual([
      "<li><A href=x>a</A><br></li>",
      "<li>b &amp; c</li>",
    ]);
  });

  test.each([
    ['<meta charset="latin1"><p>\x80', "€"],
    ['<!-- <meta charset=utf-8> --><meta http-equiv=Content-Type content="text/html; charset=koi8-r"><p>\xc1', "а"],
    ["<meta charset=utf-16><p>\xc3\xa9", "é"],
    ["<p>\xe9", "é"],
    ["\xef\xbb\xbf<meta charset=latin1><p>\xc3\xa9", "é"],
  ])("the encoding of %j", (bytes, text) => {
    const { tree, problems } = readHtml({ uri: "file:///a.html", content: Buffer.from(bytes, "latin1") });
    expect([tree.value(tree.root), problems]).toEqual([text, []]);
  });
});

describe("editing", () => {
  test.each([
    ["<ul>\n  <li>a\n  <li>b\n  <li>c\n</ul>", "//li[position() > 1]", "<ul>\n  <li>a\n</ul>"],
    ["<p>a<br>b<img src=x alt>c", "//br | //@alt", "<p>ab<img src=x>c"],
    ["<head>\n<script>a</b></script>\n</head><b>1<i>2</b>3</i>", "//script", "<head>\n</head><b>1<i>2</b>3</i>"],
  ])("removes from %j", (html, expression, after) => expect(removed(html, expression)).toBe(after));

  test("unwraps", () =>
    expect(removed("<div><FONT size=1>a<p>b</p></font></div>", "//font", true)).toBe("<div>a<p>b</p></div>"));

  test("removes at a cursor, though the table has moved its content", () => {
    const tree = parseHtml("<table><tr><td>a</td></tr><b>b</b></table>");
    expect(decodeUtf8(applyEdits(tree.text, removeAtCursors(tree, [12])))).toBe("<table><tr></tr><b>b</b></table>");
  });

  test.each([
    ["<b>1<p>2</b>3</p>", "/html/body/b", "not safe"],
    ["<p>a<div>b</div>c", "//div", "not safe"],
    ["&am<b></b>p;", "//b", "not safe"],
    ["<a b=1 b=2>", "//@b", "not safe"],
    ["<table><tr></table>", "//tbody", "implied"],
  ])("refuses to remove from %j", (html, expression, words) => expect(() => removed(html, expression)).toThrow(words));

  test.each([
    [["rename", "//b", "strong"], "<B>a</b>", "<strong>a</strong>"],
    [
      ["set-attribute", "//input", "value", 'a "b"'],
      "<input value=x><input value><input>",
      '<input value="a &quot;b&quot;">'.repeat(3),
    ],
    [["set-text", "//script | //p", "a<b"], "<script></script><p>x", "<script>a<b</script><p>a&lt;b"],
    [["append", "//ul", "<li>b</li>", "--xml"], "<ul>\n  <li>a</li>\n</ul>", "<ul>\n  <li>a</li>\n  <li>b</li>\n</ul>"],
    [["append", "//ul", "<li>b</li>", "--xml"], "<ul>\n  <li>a\n</ul>", "<ul>\n  <li>a\n  <li>b</li>\n</ul>"],
    [["wrap", "//img", "figure"], "<div><img src=a></div>", "<div><figure><img src=a></figure></div>"],
  ])("%j", (command, before, after) => expect(edited(parseHtml(before), command)).toBe(after));

  test.each([
    [["set-text", "//script", "</script><b>"], "<script></script>", "not safe"],
    [["append", "//p", "<div>a</div>", "--xml"], "<p></p>", "not safe"],
    [["append", "//br", "a"], "<br>", "void element"],
    [["rename", "//b", "td"], "<b></b>", "not safe"],
    [["sort", "//b", "."], "<b></b>", "not on HTML"],
  ])("%j is refused", (command, html, words) => expect(() => edited(parseHtml(html), command)).toThrow(words));
});

test("in any tag soup, a path selects its node, and a removal takes exactly its text or is refused", () => {
  const tags = ["p", "b", "a", "li", "table", "tr", "td", "div", "svg", "select", "body", "template", "br", "script"];
  const piece = fc.constantFrom(
    ...tags.flatMap((tag) => [`<${tag}>`, `</${tag}>`]),
    "<i k=é>",
    "é",
    "x",
    "\n",
    "<!--c-->",
  );
  let done = 0;
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 14, size: "max" }), fc.nat(), (pieces, pick) => {
      const tree = parseHtml(pieces.join(""));
      const node = 1 + (pick % (tree.count - 1));
      expect(new Query(nodePath(tree, node)).run(tree).nodes()).toEqual([node]);
      const texts = [...tree.kinds.subarray(0, tree.count).keys()].filter((each) => tree.kind(each) === Kind.Text);
      const kept = texts.filter((text) => text < node || text >= tree.after(node)).map((text) => tree.value(text));
      try {
        const after = parseHtml(applyEdits(tree.text, removeNodes(tree, [node])));
        expect(after.value(0).replaceAll("\n", "")).toBe(kept.join("").replaceAll("\n", ""));
        done++;
      } catch (error) {
        if (!(error instanceof EditRefusal)) throw error;
      }
    }),
    { seed: 7, numRuns: 500 },
  );
  expect(done).toBeGreaterThan(150);
});
