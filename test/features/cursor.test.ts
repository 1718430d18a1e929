import { expect, test } from "vitest";
import { elementAtCursor, nodeAtCursor } from "../../server/src/features/cursor";
import { nodePath } from "../../server/src/xpath/node-path";
import { withCursors } from "./check";

function check(marked: string, node: string, element = node) {
  const { tree, offset } = withCursors(marked);
  const found = [nodeAtCursor(tree, offset), elementAtCursor(tree, offset)];
  expect(found.map((each) => nodePath(tree, each))).toEqual([node, element]);
}

test("either tag means the element", () => {
  check("<a><$0b>x</b></a>", "/a/b");
  check("<a><b>x</b$0></a>", "/a/b");
});

test("attributes, text and comments are nodes of their own", () => {
  check('<a é="$01"/>', "/a/@é", "/a");
  check("<a>o$0ne</a>", "/a/text()", "/a");
  check("<a><!-- $0 --></a>", "/a/comment()", "/a");
});

test("indentation means the tag beside it", () => {
  check("<a>\n$0  <b/>\n</a>", "/a/b");
  check("<a>\n  <b/>$0\n  <c/>\n</a>", "/a/b");
  check("<a/>$0", "/a");
});

test("an empty line means the element around it", () => check("<a>\n  <b/>\n$0\n  <c/>\n</a>", "/a"));

test("the prolog means nothing", () => {
  check('<?xml ver$0sion="1.0"?><a/>', "/");
  check("$0", "/");
});
