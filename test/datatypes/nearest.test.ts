import { expect, test } from "vitest";
import { editDistance, listAlternatives, nearestFirst, nearMiss, quoted } from "../../server/src/datatypes/nearest";

test.each([
  ["", "abc", 3],
  ["kitten", "sitting", 3],
  ["quantity", "qauntiyt", 2],
])("%j is from %j by %i", (from, to, distance) => {
  expect([editDistance(from, to), editDistance(to, from)]).toEqual([distance, distance]);
});

test("candidates are ranked without regard to case, and ties keep their order", () => {
  expect(nearestFirst("ITEM", ["zzzz", "yyyy", "items", "item"])).toEqual(["item", "items", "zzzz", "yyyy"]);
});

test("a near miss is close, and is not the text itself", () => {
  expect(nearMiss("quantiy", ["price", "quantity"])).toBe("quantity");
  expect(nearMiss("price", ["price", "quantity"])).toBeUndefined();
});

test("a long list is cut", () => {
  expect([["a"], ["a", "b", "c"], [..."abcde"]].map((items) => listAlternatives(items, 3))).toEqual([
    "a",
    "a, b or c",
    "a, b or 3 more",
  ]);
});

test("a quotation stays on one line and is cut", () => {
  expect([quoted("a\nb"), quoted("abcdefgh", 6)]).toEqual(['"a\\nb"', '"abc…"']);
});
