import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { closeTag } from "../../../server/src/features/typing/close-tag";
import { linkedNames } from "../../../server/src/features/typing/linked-editing";
import { matchingTag, tagHighlights } from "../../../server/src/features/typing/matching-tag";
import { parse } from "../../../server/src/syntax/document";
import { withCursors } from "../check";
import { bracketed } from "../navigation/marks";

describe("closing", () => {
  /** Types the keys one by one, as an editor does, and leaves `$0` at the cursor. */
  function type(marked: string, keys: string) {
    let { offset } = withCursors(marked);
    const document = parse(marked.replace("$0", ""));
    for (const key of keys) {
      document.edit(offset, offset, key);
      offset += Buffer.byteLength(key);
      const closing = closeTag(document.tree, offset);
      if (closing) document.edit(offset, offset, closing.text);
      if (closing?.cursor === "after") offset += Buffer.byteLength(closing.text);
    }
    document.edit(offset, offset, "$0");
    return document.text.toString();
  }

  test.each([
    ["$0", "<a>", "<a>$0</a>"],
    ["<r>$0</r>", '<é:b c="1>2">', '<r><é:b c="1>2">$0</é:b></r>'],
    ["<a>$0</a>", "<a>", "<a><a>$0</a></a>"],
    ["<r><a><a>$0</a></a></r>", "<a><a>", "<r><a><a><a><a>$0</a></a></a></a></r>"],
    ["<a>\n  $0\n  <a/>\n</a>", "<a>", "<a>\n  <a>$0</a>\n  <a/>\n</a>"],
    ["<a>\n$0\n</a>", "<a>", "<a>\n<a>$0</a>\n</a>"],
    ["<r>\n <a>\n <b/>\n $0\n </a>\n</r>", "<a>", "<r>\n <a>\n <b/>\n <a>$0</a>\n </a>\n</r>"],
    ["<r>\n <a>\n  <b/>\n  $0\n </a>\n</r>", "<a>", "<r>\n <a>\n  <b/>\n  <a>$0</a>\n </a>\n</r>"],
    ["<a><b>$0</b></a>", "<a>", "<a><b><a>$0</a></b></a>"],
    ["<r>$0<a>x</a></r>", "<a>", "<r><a>$0</a><a>x</a></r>"],
    ["<r><a>x$0</r>", "</", "<r><a>x</a>$0</r>"],
    ["<r><a><b>$0</r>", "</</", "<r><a><b></b></a>$0</r>"],
    ["<a><a>x$0</a>", "</", "<a><a>x</a>$0</a>"],
    ["<r><b>x$0text</r>", "</", "<r><b>x</b>$0text</r>"],
    ["<r><b>x$0 more text</r>", "</", "<r><b>x</b>$0 more text</r>"],
    ["<r><b>x<$0></r>", "/", "<r><b>x</b$0></r>"],
    ["<r>\n  <a>\n    <b/>\n  $0\n</r>", "</", "<r>\n  <a>\n    <b/>\n  </a>$0\n</r>"],
  ])("in %j, %j closes the element", (text, keys, expected) => expect(type(text, keys)).toBe(expected));

  test.each([
    ["<r><a$0</a></r>", ">"],
    ["<a>\n  <a$0\n  </a>\n", ">"],
    ["<r>$0</r>", "<a/>"],
    ["<r>$0</r>", "a > b"],
    ["<r><!-- $0 --></r>", "<a></"],
    ["<r><![CDATA[$0]]></r>", "<a></"],
    ["<r>$0</r>", "<?pi?>"],
    ["$0<r/>", "<!DOCTYPE r>"],
    ["<r><a>x$0</a></r>", "</"],
    ["<r><a>x<$0a></r>", "/"],
    ["<r><a></a$0</r>", ">"],
  ])("in %j, %j adds nothing", (text, keys) => expect(type(text, keys)).toBe(text.replace("$0", () => `${keys}$0`)));
});

test("a start tag that is typed anywhere in a document is closed, once", () => {
  const steps = fc.array(fc.tuple(fc.constantFrom("a", "b"), fc.constantFrom("", "x", "\n", "\n  "), fc.nat()));
  const property = fc.property(steps, (chosen) => {
    const document = parse("<a></a>");
    for (const [name, gap, place] of chosen) {
      const ends = [...document.text.toString().matchAll(/>(?!$)/g)].map(({ index }) => index + 1);
      const at = ends[place % ends.length];
      document.edit(at, at, `${gap}<${name}>`);
      const offset = at + gap.length + "<a>".length;
      expect(closeTag(document.tree, offset)?.text, document.text.toString()).toBe(`</${name}>`);
      document.edit(offset, offset, `</${name}>`);
      expect(closeTag(document.tree, offset)).toBeUndefined();
    }
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});

describe("linked editing", () => {
  function linked(marked: string) {
    const document = parse(marked.replace("$0", ""));
    const names = linkedNames(document, withCursors(marked).offset);
    return names && bracketed(document.text, names);
  }

  test.each([
    ["<r><$0ab c='1'><ab/></ab ></r>", "<r><[ab] c='1'><ab/></[ab] ></r>"],
    ["<é>x</é$0>", "<[é]>x</[é]>"],
    ["<r><p:$0></p:></r>", "<r><[p:]></[p:]></r>"],
    ["<r><1$0></1></r>", "<r><[1]></[1]></r>"],
    ["<r><$0>x<b/></></r>", "<r><[]>x<b/></[]></r>"],
    ["<r>< id='1'>a < b<b/></$0></r>", "<r><[] id='1'>a < b<b/></[]></r>"],
    ["<$0><b/></>", "<[]><b/></[]>"],
    ["<r><></><$0></></r>", "<r><></><[]></[]></r>"],
  ])("links the names in %j", (text, expected) => expect(linked(text)).toBe(expected));

  test.each([
    "<a$0/>",
    "<a b$0='1'></a>",
    "<a>$0</a>",
    "<a$0></b>",
    "<a><a$0></a>",
    "<r><$0><b></></b></r>",
    "<a><$0</a>",
  ])("links nothing in %j", (text) => expect(linked(text)).toBeUndefined());
});

describe("the matching tag", () => {
  test.each([
    ["<a><a$0><a/></a></a>", "<a><[a]><a/></[a]></a>"],
    ["<a><$0b/></a>", "<a><[b]/></a>"],
    ["<a b='$0'></a>", "<a b=''></a>"],
  ])("is highlighted in %j", (text, expected) => {
    const { tree, offset } = withCursors(text);
    expect(bracketed(tree.text, tagHighlights(tree, offset))).toBe(expected);
  });

  test.each([
    ["<a b='$0'><a/></a>", "<a b=''><a/></[a]>"],
    ["$0<a></a>", "<a></[a]>"],
    ["<a></a>$0", "<[a]></a>"],
    ["<a>$0</a>", "<[a]></a>"],
    ["<a><b/>x$0y</a>", "<[a]><b/>xy</a>"],
    ["<a$0/>", "<a/>"],
  ])("is jumped to in %j", (text, expected) => {
    const { tree, offset } = withCursors(text);
    const target = matchingTag(tree, offset);
    expect(bracketed(tree.text, target ? [target] : [])).toBe(expected);
  });
});
