import { describe, expect, test } from "vitest";
import { EditRefusal, type RefusalReason, removeNodes } from "../../server/src/edit/remove";
import { parse } from "../../server/src/syntax/document";
import { applyEdits } from "../../server/src/syntax/text/edits";
import { decodeUtf8, encodeUtf8 } from "../../server/src/syntax/text/utf8";
import { DOCUMENT, Flag } from "../../server/src/syntax/tree/node";
import { nodeAt } from "../../server/src/syntax/tree/spans";

/** Removes the nodes that start at each `$`. */
function remove(marked: string, keepChildren = false) {
  const { tree } = parse(marked.replaceAll("$", ""));
  let offset = 0;
  const offsets = marked.split("$").map((part) => (offset += encodeUtf8(part).length));
  const nodes = offsets.slice(0, -1).map((start) => tree.starts.subarray(0, tree.count).lastIndexOf(start));
  return decodeUtf8(applyEdits(tree.text, removeNodes(tree, nodes.reverse(), { keepChildren })));
}

function refusal(reason: RefusalReason, words: string) {
  return expect.objectContaining({ name: EditRefusal.name, reason, message: expect.stringContaining(words) });
}

describe("removing", () => {
  test.each(["\n", "\r\n", "\r"])("takes the element's line, ended by %j", (newline) => {
    const lines = (text: string) => text.replaceAll("\n", newline);
    expect(remove(lines("<r>\n  <a/>\n  $<b>\n    <c/>\n  </b> \n\n  <d />\n</r>\n"))).toBe(
      lines("<r>\n  <a/>\n\n  <d />\n</r>\n"),
    );
    expect(remove(lines("$<!--a-->\n<r/>\n$<?b?>\n$<!--c-->"))).toBe("<r/>");
  });

  test.each([
    ["following text stays", "<p>Good $<b>old</b> morning</p>", "<p>Good  morning</p>"],
    ["a match inside a match", "<r>\n  $<b $c=''>\n    $<b/>\n  </b>\n</r>", "<r>\n</r>"],
    ["a node named twice", "<r>$$<b/></r>", "<r></r>"],
    ["lines in a row", "<r>\n  $<a/>\n  $<b/>\n  <c/>\n</r>", "<r>\n  <c/>\n</r>"],
    ["matches that fill a line", "<r>\n  $<a/>$<b/> $<!--c-->\n  <d/>\n</r>", "<r>\n  <d/>\n</r>"],
    ["a shared line stays", "<r>\n  $<a/> <b/> $<c/>\n</r>", "<r>\n   <b/> \n</r>"],
    ["a line in text goes too", "<p>a\n  $<b/>\n  c</p>", "<p>a\n  c</p>"],
    [
      "a preserved line stays",
      "<r xml:space='preserve'><a>\n $<b/>\n</a></r>",
      "<r xml:space='preserve'><a>\n \n</a></r>",
    ],
    ["text", "<r><a>$x<![CDATA[y]]>&amp;</a></r>", "<r><a></a></r>"],
    ["blank text and its neighbour", "<r>$\n  $<a/>\n</r>", "<r>\n</r>"],
    ["an attribute", `<r a="1" $b = '>' c="3"/>`, '<r a="1" c="3"/>'],
    ["all attributes", '<r $a="1"\n   $b="2" $c="3">x</r>', "<r>x</r>"],
    ["an attribute's line", '<r\n  $a="1"\n  b="2"\n  $c="3"/>', '<r\n  b="2"/>'],
    ["attributes that start a line", '<r a="1"\n  $b="2" $c="3" d="4"/>', '<r a="1"\n  d="4"/>'],
    ["attributes on both sides of a break", '<r $a="1"\n  $b="2" c="3"/>', '<r\n  c="3"/>'],
    ["an unused declaration", '<r $xmlns:p="u"><p:a xmlns:p="v"/></r>', '<r><p:a xmlns:p="v"/></r>'],
    ["a repeated declaration", '<r xmlns="u"><a $xmlns="u"/></r>', '<r xmlns="u"><a/></r>'],
    ["a declaration with its users", '<r $xmlns:p="u" $p:a="">$<p:b/></r>', "<r></r>"],
    ["no ]]> forms", "<r>]]$<a/>> ]$<a/>]> ]$<a/>]$<a/>> ]$<a/>></r>", "<r>]]&gt; ]]&gt; ]]&gt; ]></r>"],
    ["CR and LF stay two line ends", "<r xml:space='preserve'>a\r$<b/>\nc</r>", "<r xml:space='preserve'>a\r\n\nc</r>"],
    ["a clean element beside errors", "<r>\n  <a b=1>&</a>\n  $<c/>\n</r>", "<r>\n  <a b=1>&</a>\n</r>"],
  ])("%s", (_, marked, after) => expect(remove(marked)).toBe(after));

  test("nothing makes no edit", () => expect(removeNodes(parse("<r/>").tree, [])).toEqual([]));
});

describe("unwrapping", () => {
  test.each([
    ["tags take their lines", "<r>\n  $<g $a=''>\n    <a/>\n  </g>\n  $<g/>\n</r>", "<r>\n    <a/>\n</r>"],
    ["text stays", "<p>a $<b>b $<i>c</i></b>$<!--d--> e</p>", "<p>a b c e</p>"],
    ["no ]]> forms", "<p>]$<b>]</b>></p>", "<p>]]&gt;</p>"],
    [
      "a prefix",
      '<r>$<g xmlns:a="u&amp;"><a:x/><y/><y a:z=""/></g></r>',
      '<r><a:x xmlns:a="u&amp;"/><y/><y xmlns:a="u&amp;" a:z=""/></r>',
    ],
    [
      "a prefix in a value",
      '<r>$<g xmlns:a="u"><x t="a:b"/><x t="aa:b"/></g></r>',
      '<r><x xmlns:a="u" t="a:b"/><x t="aa:b"/></r>',
    ],
    [
      "a list of prefixes",
      '<r>$<g xmlns:a="u"><x Ignorable="b a"/></g></r>',
      '<r><x xmlns:a="u" Ignorable="b a"/></r>',
    ],
    ["no namespace", '<r xmlns="u">$<g xmlns=""><x/></g></r>', '<r xmlns="u"><x xmlns=""/></r>'],
    ["what is in scope anyway", '<r xmlns="u">$<g xmlns="v">$<g xmlns="u"><x/></g></g></r>', '<r xmlns="u"><x/></r>'],
    ["the child's own", '<r>$<g xmlns="u"><x xmlns="v"/></g></r>', '<r><x xmlns="v"/></r>'],
    ["through several", '<r>$<g xmlns="u">$<g xmlns:a="v"><a:x/></g></g></r>', '<r><a:x xmlns="u" xmlns:a="v"/></r>'],
    [
      "xml:space",
      '<r>$<g xml:space="preserve"><a/><b xml:space="default"/></g></r>',
      '<r><a xml:space="preserve"/><b xml:space="default"/></r>',
    ],
  ])("%s", (_, marked, after) => expect(remove(marked, true)).toBe(after));

  test("any depth", () => {
    const { tree } = parse(`<r>${'<a xmlns="u">'.repeat(10_000)}<b/>${"</a>".repeat(10_000)}</r>`);
    const nodes = Array.from({ length: 10_000 }, (_, index) => 2 + 2 * index);
    expect(decodeUtf8(applyEdits(tree.text, removeNodes(tree, nodes, { keepChildren: true })))).toBe(
      '<r><b xmlns="u"/></r>',
    );
  });
});

describe("refusals", () => {
  test.each<[string, RefusalReason, string]>([
    ["$<r>$<a/></r>", "root", "<r>"],
    ["$<!DOCTYPE r><r/>", "not-content", "Only elements"],
    ['<r $xmlns:p="u"><a p:b=""/></r>', "namespace-in-use", "xmlns:p"],
    ['<r $xmlns:p="u" type="p:a"/>', "namespace-in-use", "xmlns:p"],
    ['<r $xmlns="u"/>', "namespace-in-use", "xmlns"],
    ['<r $xmlns:p="u"><p:a $xmlns:p="u"/></r>', "namespace-in-use", "xmlns:p"],
    ["<r>$<a><b/></r>", "broken", "do not pair up"],
    ["<r>$<a><b></a></r>", "broken", "do not pair up"],
    ['<r>$<a b="1" <c/></a></r>', "broken", "<a>"],
    ["<r>$<!-- a </r>", "broken", "comment"],
  ])("%s", (marked, reason, words) => expect(() => remove(marked)).toThrow(refusal(reason, words)));

  test("the document", () => {
    expect(() => removeNodes(parse("<r/>").tree, [DOCUMENT])).toThrow(refusal("document", "document"));
  });

  test("what comes from the DTD, unless the element around it goes", () => {
    const doctype = '<!DOCTYPE r [<!ATTLIST a d CDATA "1"><!ENTITY e "<b/>">]>';
    const { tree } = parse(`${doctype}<r><a xmlns="u">&e;</a></r>`);
    const a = nodeAt(tree, doctype.length + 4);
    const [fallback, b] = [tree.attribute(a, "d"), tree.firstChild(a)];
    expect(tree.has(b, Flag.Derived)).toBe(true);
    expect(() => removeNodes(tree, [fallback])).toThrow(refusal("derived", "default from the DTD"));
    expect(() => removeNodes(tree, [b])).toThrow(refusal("derived", "<b> comes from an entity"));
    expect(() => removeNodes(tree, [a], { keepChildren: true })).toThrow(refusal("derived", 'needs xmlns="u"'));
    expect(decodeUtf8(applyEdits(tree.text, removeNodes(tree, [a, fallback, b])))).toBe(`${doctype}<r></r>`);
  });
});
