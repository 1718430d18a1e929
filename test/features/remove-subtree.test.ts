import { expect, test } from "vitest";
import { removeAtCursors } from "../../server/src/features/remove-subtree";
import { applyEdits } from "../../server/src/syntax/text/edits";
import { withCursors } from "./check";

function removed(marked: string, keepChildren = false) {
  const { tree, offsets } = withCursors(marked);
  return Buffer.from(applyEdits(tree.text, removeAtCursors(tree, offsets, { keepChildren }))).toString();
}

test("takes the element's line with it", () => {
  expect(removed("<a>\n  <b$0>x</b>\n  <c/>\n</a>")).toBe("<a>\n  <c/>\n</a>");
});

test("takes the node at each cursor, also when one holds another", () => {
  expect(removed('<a $0x="1"><$0b><$0c/></b>tail<!--$0--></a>')).toBe("<a>tail</a>");
});

test("unwraps the element around a cursor in text", () => {
  expect(removed("<a>un<b>re$0al</b></a>", true)).toBe("<a>unreal</a>");
});

test("refuses the root and the DOCTYPE", () => {
  expect(() => removed("<$0a><b/></a>")).toThrow(/root/);
  expect(() => removed("<!DOC$0TYPE a><a/>")).toThrow(/Only elements/);
});
