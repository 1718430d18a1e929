import { expect, test } from "vitest";
import { outline, type OutlineItem } from "../../server/src/features/outline";
import { withCursors } from "./check";

function written(items: OutlineItem[]): string {
  const one = ({ name, detail, children }: OutlineItem) =>
    name + (detail ? `:${detail}` : "") + (children.length > 0 ? `(${written(children)})` : "");
  return items.map(one).join(" ");
}

function check(text: string, expected: string, limit = 100) {
  expect(written(outline(withCursors(text).tree, limit))).toBe(expected);
}

test("lists elements with their id or name", () => {
  check('<a><b name="n" id="1">x</b><!-- c --><p:c xmlns:p="u" name="two\n words"/></a>', "a(b:1 p:c:two words)");
});

test("takes an id or name in any case or namespace, unless it is empty", () => {
  check('<a xmlns:p="u" xml:id="x"><b Name="n"/><c p:id="1"/><d id=" " name="n"/></a>', "a:x(b:n c:1 d:n)");
});

test("lists the internal subset, and leaves out what an entity brings", () => {
  check('<!DOCTYPE a [<!ENTITY e "<b/>">]><a>&e;<c/></a>', "DOCTYPE(e:entity) a(c)");
});

test("holds in half-typed markup", () => check("<a><b <c/><</a>", "a(b c)"));

test("keeps the outer levels when there are too many elements, and says so", () => {
  const text = "<a><b><x/></b><c><y/></c></a>";
  check(text, "a(b(x) c) Only 4 items are listed:see xylem.outline.limit", 4);
  check(text, "a(b(x) c(y))", 5);
});

test("stops at a depth that editors can show", () => {
  const items = outline(withCursors("<a>".repeat(5000) + "</a>".repeat(5000)).tree, 10_000);
  expect(items.map(({ name }) => name)).toEqual(["a", "Only 100 levels are listed"]);
});
