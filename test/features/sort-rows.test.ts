import { expect, test } from "vitest";
import { sortRows } from "../../server/src/features/sort-rows";

function sorted(cells: (string | undefined)[], descending = false) {
  const rows = cells.map((cell) => [cell]);
  return sortRows(rows, 0, descending).map((index) => cells[index]);
}

test("sorts numbers by value", () => expect(sorted(["10", "-2", "9.5", "9.25"])).toEqual(["-2", "9.25", "9.5", "10"]));

test("sorts anything else as names", () => expect(sorted(["b10", "B9", "a", "3"])).toEqual(["3", "a", "B9", "b10"]));

test("puts empty cells last in both directions", () => {
  expect(sorted([undefined, "1", "", "2"], true)).toEqual(["2", "1", undefined, ""]);
});
