import { expect, test } from "vitest";
import { showExcerpt } from "../../server/src/cli/excerpt";
import { painter, printable, withoutControls } from "../../server/src/cli/terminal";

function lines(before: string, marked: string, after = "") {
  return showExcerpt({ before, marked, after }, "7", "red", painter(false)).split("\n");
}

test.each([
  ["\t", 4],
  ["日本", 4],
  ["😀", 2],
  ["👩‍👩‍👧", 2],
  ["e\u0301", 1],
  ["\x1b", 8],
])("the caret after %j stands %i columns in", (before, columns) => {
  expect(lines(before, "xy")[1]).toBe(`    | ${" ".repeat(columns)}^~`);
});

test("a huge line is cut around the place, between characters", () => {
  const [source, caret] = lines(`${"😀".repeat(5000)}a`, "X", `b${"😀".repeat(5000)}`);
  expect(source).toBe(`  7 | …${"😀".repeat(24)}aXb${"😀".repeat(24)}…`);
  expect(caret).toBe(`    | ${" ".repeat(50)}^`);
});

test("text becomes neither an escape nor a workflow command", () => {
  expect(printable(" ::error::a\n\x1b[2J\x9b\u202e ##[group]")).toBe(
    " \\::error::a <U+001B>[2J<U+009B><U+202E> ##\\[group]",
  );
  expect(lines("#", "#", "[group]")[0]).not.toContain("##[");
  expect(withoutControls("a\tb\r\n\x1b\rc")).toBe("a\tb\r\n<U+001B><U+000D>c");
});
