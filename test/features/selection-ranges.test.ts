import { expect, test } from "vitest";
import { selectionRanges } from "../../server/src/features/selection-ranges";
import { withCursors } from "./check";

function check(marked: string, expected: string[]) {
  const { tree, offset, textOf } = withCursors(marked);
  expect(selectionRanges(tree, offset).map(textOf)).toEqual(expected);
}

test("grows from a value to the whole text", () => {
  check('<a b="é$0é">x</a>\n', ["éé", 'b="éé"', '<a b="éé">', '<a b="éé">x</a>', '<a b="éé">x</a>\n']);
});

test("passes through the content of each element", () => {
  check("<a><b>$0x</b><c/></a>", ["x", "<b>x</b>", "<b>x</b><c/>", "<a><b>x</b><c/></a>"]);
});

test("starts at the name in an end tag", () => check("<ab></a$0b>", ["ab", "</ab>", "<ab></ab>"]));

test("is bounded in a deep document", () => {
  const { tree, offset } = withCursors(`${"<a>".repeat(5000)}$0x${"</a>".repeat(5000)}`);
  expect(selectionRanges(tree, offset).length).toBeLessThan(210);
});
