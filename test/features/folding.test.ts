import { expect, test } from "vitest";
import { folding } from "../../server/src/features/folding";
import { withCursors } from "./check";

/** Each fold as its first and last line, with any line ends. */
function check(lines: string[], expected: string[], limit = 100) {
  for (const lineEnd of ["\n", "\r\n", "\r"]) {
    const { tree } = withCursors(lines.join(lineEnd));
    const { folds, limited } = folding(tree, limit);
    const lineOf = (offset: number) => tree.text.lines.positionAt(offset).line;
    const found = folds.map(({ start, end, kind }) => `${lineOf(start)}-${lineOf(end)}${kind ? ` ${kind}` : ""}`);
    expect(limited ? [...found, "limited"] : found).toEqual(expected);
  }
}

test("leaves the end tag in view", () => check(["<a>", "<b>", "x", "</b>", "<c>", "</c>", "</a>"], ["0-5", "1-2"]));

test("folds a tall empty tag, a comment and the DOCTYPE whole", () => {
  check(["<!DOCTYPE a [", "]>", "<!--", "-->", "<a", ' b="1"/>'], ["0-1", "2-3 comment", "4-5"]);
});

test("pairs region comments", () => {
  const lines = ["<a>", "<!-- #region -->", "<b/>", "<!-- #endregion -->", "<!-- #endregion -->", "</a>"];
  check(lines, ["0-4", "1-3 region"]);
});

test("keeps the outer folds when there are too many", () => {
  const lines = ["<a>", "<b>", "<c>", "x", "</c>", "</b>", "<d>", "x", "</d>", "</a>"];
  check(lines, ["0-8", "1-4", "6-7", "limited"], 3);
});
